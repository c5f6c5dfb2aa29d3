// A scenario cut short, or carried on past its last year.
import { type Yearly, valueIn, yearsIn } from '../input/fields.js';
import type { ByYear } from '../observations/observations.js';
import { sum } from '../statistics/vectors.js';
import type { AgeScenario, Fishery, Releases, Sampling, Survey } from './scenario.js';

/** Makes one list by year from the lists of two scenarios. */
type Join = <Value>(past: ByYear<Value>, later: ByYear<Value>) => ByYear<Value>;

/** The scenario as it stood at the end of `lastYear`. */
export function upTo(scenario: AgeScenario, lastYear: number): AgeScenario {
  const { years, population, tagging, sampling } = scenario;
  const cut = <Value>(values: ByYear<Value>): ByYear<Value> => values.slice(0, lastYear - years[0] + 1);
  return {
    ...scenario,
    years: cut(years),
    population: {
      ...population,
      meanStrengths: cut(population.meanStrengths),
      isRandomYear: cut(population.isRandomYear),
    },
    fisheries: scenario.fisheries.map((fishery) => joinedFishery(fishery, fishery, cut)),
    closures: scenario.closures.map((closure) => ({ ...closure, open: cut(closure.open) })),
    tagging: {
      ...tagging,
      open: tagging.open && cut(tagging.open),
      releases: joinedReleases(tagging.releases, tagging.releases, cut),
    },
    sampling: {
      ...sampling,
      surveys: sampling.surveys.map((survey) => ({ ...survey, years: survey.years.filter((at) => at <= lastYear) })),
    },
  };
}

/**
 * `past`, and after it years up to `until` in which all goes on as `model` left off: the fishing of its last year with
 * any, the releases of its last year with any, and its sampling. Recruitment is random, about `meanStrength`.
 * The two must have the same boxes and fisheries. What a rule for releases does not give by year becomes the model's.
 */
export function continued(past: AgeScenario, model: AgeScenario, until: number, meanStrength = 1): AgeScenario {
  const added = yearsIn([past.years[past.years.length - 1] + 1, until]);
  const repeating =
    (index: number): Join =>
    (before, later) => [...before, ...added.map(() => later[index])];
  const lastWhere = (holds: (year: number) => boolean): number =>
    [...model.years.keys()].findLast(holds) ?? model.years.length - 1;
  const { table, total, perTonne, byZone } = model.tagging.releases;
  const fishing = repeating(
    lastWhere((year) =>
      model.fisheries.some(
        ({ effort, catchTonnes, reportedShare }) =>
          reportedShare[year] > 0 && sum(effort[year]) > 0 && catchTonnes?.[year] !== 0,
      ),
    ),
  );
  const tagging = repeating(
    lastWhere((year) => sum(table[year]) + total[year] + perTonne[year] > 0 || !!byZone?.[year]),
  );
  const allOpen = ({ years, boxes }: AgeScenario): number[][] => years.map(() => boxes.map(() => 1));
  const { population } = past;
  return {
    ...past,
    years: [...past.years, ...added],
    population: {
      ...population,
      meanStrengths: [...population.meanStrengths, ...added.map(() => meanStrength)],
      isRandomYear: [...population.isRandomYear, ...added.map(() => true)],
    },
    fisheries: past.fisheries.map((fishery, index) => joinedFishery(fishery, model.fisheries[index], fishing)),
    closures: [
      ...past.closures.map((closure) => ({ ...closure, open: fishing(closure.open, allOpen(model)) })),
      ...model.closures.map((closure) => ({ ...closure, open: fishing(allOpen(past), closure.open) })),
    ],
    tagging: {
      ...past.tagging,
      open:
        (past.tagging.open ?? model.tagging.open) &&
        fishing(past.tagging.open ?? allOpen(past), model.tagging.open ?? allOpen(model)),
      releases: joinedReleases(past.tagging.releases, model.tagging.releases, tagging),
    },
    sampling: continuedSampling(past.sampling, added),
  };
}

function joinedFishery(past: Fishery, later: Fishery, join: Join): Fishery {
  const both = <Value>(of: (fishery: Fishery) => ByYear<Value>): ByYear<Value> => join(of(past), of(later));
  const ifBoth = <Value>(of: (fishery: Fishery) => ByYear<Value> | undefined): ByYear<Value> | undefined => {
    const [before, after] = [of(past), of(later)];
    return before && after && join(before, after);
  };
  return {
    ...past,
    effort: both(({ effort }) => effort),
    catchByBox: ifBoth(({ catchByBox }) => catchByBox),
    open: (past.open ?? later.open) && both(({ open, effort }) => open ?? effort.map((byBox) => byBox.map(() => 1))),
    catchTonnes: ifBoth(({ catchTonnes }) => catchTonnes),
    given: (past.given ?? later.given) && {
      amounts: both(({ given, effort }) => given?.amounts ?? effort),
      catchTonnes: ifBoth(({ given, catchTonnes }) => given?.catchTonnes ?? catchTonnes),
    },
    selectivity: both(({ selectivity }) => selectivity),
    detection: both(({ detection }) => detection),
    taggingMortality: both(({ taggingMortality }) => taggingMortality),
    reportedShare: both(({ reportedShare }) => reportedShare),
    misreporting: { ...past.misreporting, mean: both(({ misreporting }) => misreporting.mean) },
  };
}

function joinedReleases(past: Releases, later: Releases, join: Join): Releases {
  const zoned = ({ byZone, total }: Releases): ByYear<boolean> => byZone ?? total.map(() => false);
  return {
    ...later,
    table: join(past.table, later.table),
    total: join(past.total, later.total),
    perTonne: join(past.perTonne, later.perTonne),
    byZone: (past.byZone ?? later.byZone) && join(zoned(past), zoned(later)),
  };
}

/** Samples keep their latest size. A survey keeps its interval, unless it had already missed a turn or ran only once. */
function continuedSampling(sampling: Sampling, added: readonly number[]): Sampling {
  const laterYears = ({ years }: Survey): number[] => {
    const [last, interval] = [years[years.length - 1], years[years.length - 1] - years[years.length - 2]];
    return last + interval >= added[0] ? added.filter((year) => (year - last) % interval === 0) : [];
  };
  const carried = (given: Yearly | undefined): Yearly | undefined => {
    if (typeof given !== 'object') return given;
    const latest = valueIn(given, Math.max(...Object.keys(given).map(Number)));
    return { ...given, ...Object.fromEntries(added.map((year) => [year, latest])) };
  };
  return {
    ...sampling,
    surveys: sampling.surveys.map((survey) => ({ ...survey, years: [...survey.years, ...laterYears(survey)] })),
    samples: sampling.samples.map(({ source, ages, lengths, index_cv }) => ({
      source,
      ages: carried(ages),
      lengths: carried(lengths),
      index_cv: carried(index_cv),
    })),
  };
}
