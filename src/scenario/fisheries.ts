import { InputError } from '../input/errors.js';
import type { Yearly } from '../input/fields.js';
import { type KeyPath, refuse } from '../input/settings.js';
import { number } from '../input/table.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import { sum } from '../statistics/vectors.js';
import { type YearlyAmounts, readByYear, readSpread, readYearlyAmounts } from './box-tables.js';
import { underClosures } from './closures.js';
import { readSelectivity } from './population.js';
import { type Reading, readYearly, yearFilter } from './reading.js';
import type { Closure, Fishery, LocalNoise, Scenario } from './scenario.js';
import type { FisheryFile, ScenarioFile } from './schema.js';
import { plannedEffort, staticCatch } from './static-fishing.js';

export async function readFisheries(
  reading: Reading,
  file: ScenarioFile,
  population: Scenario['population'],
  closures: readonly Closure[],
): Promise<Fishery[]> {
  const detection = readYearly(reading, ['tagging', 'detection'], file.tagging.detection, 1);
  const taggingMortality = readYearly(reading, ['tagging', 'tagging_mortality'], file.tagging.tagging_mortality, 0);
  const fisheries: Fishery[] = [];
  for (const [index, written] of [file.fishing].flat().entries()) {
    const path = Array.isArray(file.fishing) ? ['fishing', index] : ['fishing'];
    if (fisheries.some(({ name }) => name === written.name)) {
      refuse(
        reading.settings,
        [...path, 'name'],
        `two fisheries are called "${written.name}"`,
        'Give each a name of its own',
      );
    }
    const isFished = reading.years.map(yearFilter(reading, [...path, 'years'], written.years));
    const { amounts, placeOf } = await readEffort(reading, path, written);
    const planned = amounts.map((byBox, year) => byBox.map((amount) => (isFished[year] ? amount : 0)));
    const open = planned.map((byBox, year) => underClosures(closures, written.name, year, byBox));
    const byBox = open.map((each) => each.amounts);
    const stranded = reading.years.filter((_, year) => open[year].isStranded);
    if (stranded.length > 0) {
      reading.warnings.push({
        ...reading.settings.placeOf(['closures']),
        message: `every box that "${written.name}" fishes is closed in ${stranded.join(', ')}, so its effort and catch are lost, not moved`,
        remedy: 'Give it some effort in an open box, or write effort: lost',
      });
    }
    const tonnes = await readCatch(reading, [...path, 'catch_t'], written, planned);
    const yearly = (keys: readonly string[], given: Yearly | undefined, otherwise: number | ByYear): number[] =>
      readYearly(reading, [...path, ...keys], given, otherwise);
    const fishery: Fishery = {
      name: written.name,
      ...(written.catch_by_box === undefined ? { effort: byBox } : byCatch(reading, byBox, population, placeOf)),
      ...(closures.length > 0 && {
        open: planned.map((byBox, year) =>
          underClosures(
            closures,
            written.name,
            year,
            byBox.map(() => 1),
          ).amounts.map(Math.sign),
        ),
      }),
      catchTonnes: tonnes?.map((each, year) => each * open[year].kept),
      ...((closures.length > 0 || written.catch_by_box !== undefined) && {
        given: { amounts: planned, catchTonnes: tonnes },
      }),
      selectivity: await readSelectivityByYear(reading, path, written, population),
      curves: [written.selectivity ?? []].flat().map(({ curve }) => curve),
      detection: yearly(['detection'], written.detection, detection),
      taggingMortality: yearly(['tagging_mortality'], written.tagging_mortality, taggingMortality),
      reportedShare: yearly(['unreported_share'], written.unreported_share, 0).map((share) => 1 - share),
      misreporting: {
        mean: yearly(['misreporting', 'mean'], written.misreporting.mean, 1),
        cv: written.misreporting.cv,
      },
      effortShifts: localNoise(reading, path, written, 'effort'),
      localCatchability: localNoise(reading, path, written, 'catchability'),
      closureChance: written.closure_chance,
      followsFish: written.follows_fish,
    };
    if (population.model === 'static') refuseOverfishing(reading, path, fishery, placeOf);
    fisheries.push(fishery);
  }
  if (!fisheries.some(isReported))
    refuse(reading.settings, ['fishing'], 'no catch is ever reported', 'Lower unreported_share');
  return fisheries;
}

/** Whether any of its catch is ever reported. Estimators do not know of a fishery whose catch is not. */
export function isReported({ reportedShare }: Fishery): boolean {
  return reportedShare.some((share) => share > 0);
}

function localNoise(
  { settings }: Reading,
  path: KeyPath,
  written: FisheryFile,
  kind: 'effort' | 'catchability',
): LocalNoise {
  const [cv, autocorrelation] = [written[`${kind}_cv`], written[`${kind}_autocorrelation`]];
  if (autocorrelation > 0 && cv === 0) {
    refuse(
      settings,
      [...path, `${kind}_autocorrelation`],
      `this has no effect without ${kind}_cv`,
      'Give that too, or remove this',
    );
  }
  return { cv, autocorrelation };
}

/** A static box's CPUE never changes, so its catch is only another way to give its effort. */
function byCatch(
  { boxes }: Reading,
  tonnes: ByYear<ByBox>,
  population: Scenario['population'],
  placeOf: YearlyAmounts['placeOf'],
): Pick<Fishery, 'effort' | 'catchByBox'> {
  const usual = Math.max(...boxes.map(({ cpue }) => cpue));
  const effort = tonnes.map((byBox, year) =>
    byBox.map((caught, box) => {
      if (boxes[box].cpue > 0 || caught === 0 || population.model !== 'static')
        return caught / (boxes[box].cpue || usual);
      throw new InputError({
        ...placeOf(year, box),
        message: `box ${boxes[box].name} holds no fish`,
        remedy: 'Give it a CPUE above 0',
      });
    }),
  );
  return population.model === 'static' ? { effort } : { effort, catchByBox: tonnes };
}

/** Thousand hooks; or tonnes, where the catch is given by box. */
async function readEffort(reading: Reading, path: KeyPath, written: FisheryFile): Promise<YearlyAmounts> {
  const { settings, years } = reading;
  const { effort, catch_by_box, pattern_year } = written;
  const effortPath = [...path, 'effort'];
  if (catch_by_box !== undefined) {
    const clash = (['effort', 'catch_t', 'follows_fish'] as const).find((key) => written[key]);
    if (clash)
      refuse(
        settings,
        [...path, clash],
        'catch_by_box already says how much is caught, and where',
        'Keep one of the two',
      );
    return readYearlyAmounts(
      reading,
      [...path, 'catch_by_box'],
      catch_by_box,
      ['catch_t', number({ min: 0 })],
      pattern_year,
    );
  }
  if (effort === undefined)
    refuse(settings, effortPath, 'this is missing', 'Give a table or a rule of effort, or give catch_by_box');
  if (typeof effort === 'string' || Array.isArray(effort)) {
    return readYearlyAmounts(reading, effortPath, effort, ['thousand_hooks', number({ min: 0 })], pattern_year);
  }
  if (pattern_year !== undefined)
    refuse(settings, [...path, 'pattern_year'], 'this needs a table of effort', 'Remove it');
  const { fixedShares, catchWeight } = await readSpread(reading, effortPath, effort, 'even');
  if (catchWeight > 0)
    refuse(settings, [...effortPath, 'spread'], 'effort cannot follow the catch', 'Use even, area or density');
  return {
    amounts: years.map(() => fixedShares.map((share) => share * effort.thousand_hooks)),
    placeOf: () => settings.placeOf([...effortPath, 'thousand_hooks']),
  };
}

/** One figure applies to each year that has effort. */
async function readCatch(
  reading: Reading,
  path: KeyPath,
  { catch_t, catch_by_box }: FisheryFile,
  effort: number[][],
): Promise<number[] | undefined> {
  if (catch_by_box !== undefined) return effort.map(sum);
  if (catch_t === undefined) return undefined;
  if (typeof catch_t === 'number') return effort.map((byBox) => (sum(byBox) > 0 ? catch_t : 0));
  const tonnes = await readByYear(reading, path, catch_t, ['catch_t', number({ min: 0 })]);
  const unfished = reading.years.find((_, year) => tonnes[year] > 0 && sum(effort[year]) === 0);
  if (unfished !== undefined) {
    refuse(
      reading.settings,
      path,
      `${unfished} has a catch but no effort`,
      'Add effort for that year, or set pattern_year',
    );
  }
  return tonnes;
}

export async function readSelectivityByYear(
  reading: Reading,
  path: KeyPath,
  { selectivity, selectivity_shifts }: FisheryFile,
  population: Scenario['population'],
): Promise<Fishery['selectivity']> {
  if (population.model === 'static') return [];
  const curvePath = [...path, 'selectivity'];
  if (!selectivity)
    refuse(
      reading.settings,
      curvePath,
      'this is missing',
      'Give a curve, such as { curve: logistic, a50: 6, ato95: 2 }',
    );
  if (Math.max(...[selectivity].flat().map(({ alpha = 1 }) => alpha)) !== 1) {
    const remedy = 'Give the higher curve an alpha of 1, and scale effort or catchability instead';
    refuse(
      reading.settings,
      curvePath,
      "vulnerable biomass needs a fishery's selectivity to have a height of 1",
      remedy,
    );
  }
  const shifts =
    selectivity_shifts === undefined
      ? reading.years.map(() => 0)
      : await readByYear(reading, [...path, 'selectivity_shifts'], selectivity_shifts, ['shift_years', number()]);
  return shifts.map((shift) => readSelectivity(reading.settings, curvePath, [selectivity].flat(), population, shift));
}

function refuseOverfishing(
  { settings, years, boxes }: Reading,
  path: KeyPath,
  fishery: Fishery,
  placeOf: YearlyAmounts['placeOf'],
): void {
  years.forEach((year, index) => {
    const caught = staticCatch(boxes, plannedEffort(boxes, fishery, index), fishery.catchTonnes?.[index]);
    const box = boxes.findIndex(({ fish }, box) => caught[box] > fish * (1 + 1e-9));
    if (box < 0) return;
    const [taken, held] = [caught[box], boxes[box].fish].map(Math.round);
    throw new InputError({
      ...(fishery.catchTonnes ? settings.placeOf([...path, 'catch_t']) : placeOf(index, box)),
      message: `this catches ${taken} fish in ${year} from box ${boxes[box].name}, which holds ${held}`,
      remedy: 'Lower it, or check the units: effort is in thousands of hooks, and catch in tonnes',
    });
  });
}
