import { selectivityAtAge, weightAtAge } from '../biology/schedules.js';
import type { Selectivity, SexBiology } from '../biology/schema.js';
import type { ByClass } from '../biology/single-area/stock.js';
import { type KeyPath, type Settings, refuse } from '../input/settings.js';
import { dot, shares, sum, tabulate } from '../statistics/vectors.js';
import { type Area, columnOf } from './boxes.js';
import { type Reading, readYearly, yearFilter } from './reading.js';
import type { AgePopulation, Scenario } from './scenario.js';
import type { ScenarioFile } from './schema.js';

export function agesOf({ maxAge }: Pick<AgePopulation, 'maxAge'>): number[] {
  return tabulate(maxAge, (index) => index + 1);
}

export function readPopulation(reading: Reading, file: ScenarioFile, area: Area): Scenario['population'] {
  const { settings, years } = reading;
  const { population } = file;
  if (population.model === 'static') {
    refuseAgeSettings(settings, file);
    for (const name of ['cpue_t_per_1000_hooks', 'mean_weight_t']) columnOf(area, name, 'a static population');
    return { model: 'static', deaths: population.deaths };
  }
  if (file.redraw === 'fishing') {
    refuse(settings, ['redraw'], 'only a static population can keep one history', 'Remove this key');
  }
  const missing = (key: string): never =>
    refuse(settings, ['population', key], 'this is missing', 'Give it here, or for each of the sexes');
  const sexes = (population.sexes ?? [{ name: 'all' }]).map((sex): SexBiology => ({
    name: sex.name,
    growth: sex.growth ?? population.growth ?? missing('growth'),
    weight: sex.weight ?? population.weight ?? missing('weight'),
    maturity: sex.maturity ?? population.maturity ?? missing('maturity'),
  }));
  const ages = agesOf({ maxAge: population.max_age });
  const spawns = ({ growth, weight, maturity }: SexBiology): boolean =>
    dot(selectivityAtAge(maturity, ages), weightAtAge(growth, weight, ages)) > 0;
  if (!sexes.some(spawns)) {
    refuse(settings, ['population', 'maturity'], 'no fish is mature by max_age', 'Lower the age of maturity');
  }
  const varying = years.filter(
    yearFilter(reading, ['population', 'recruitment', 'years'], population.recruitment.years),
  );
  const { strengths, mean_from: means = {}, autocorrelation } = population.recruitment;
  if (autocorrelation !== 0 && population.recruitment.sigma === 0) {
    const place = settings.placeOf(['population', 'recruitment', 'autocorrelation']);
    reading.warnings.push({ ...place, message: 'this has no effect while sigma is 0', remedy: 'Give a sigma' });
  }
  const given = readYearly(reading, ['population', 'recruitment', 'strengths'], strengths, NaN);
  const changes = readYearly(reading, ['population', 'recruitment', 'mean_from'], means, NaN);
  return {
    model: 'age_structured',
    settlement: readSettlement(reading, population.recruitment.settles_by, area),
    settlesBy: population.recruitment.settles_by,
    recruitmentAutocorrelation: autocorrelation,
    meanStrengths: given.map((strength, year) =>
      strength >= 0 ? strength : (changes.slice(0, year + 1).findLast((mean) => mean >= 0) ?? 1),
    ),
    isRandomYear: years.map((year, index) => varying.includes(year) && Number.isNaN(given[index])),
    b0Tonnes: population.b0_t,
    maxAge: population.max_age,
    sexes,
    mortalityBeforeFishing: population.mortality_before_fishing,
    steepness: population.recruitment.steepness,
    recruitmentSigma: population.recruitment.sigma,
    recruitmentYears: [varying[0], varying[varying.length - 1]],
    standardisedRecruitment: population.recruitment.standardise,
  };
}

function readSettlement({ settings }: Reading, column: string | undefined, area: Area): number[] {
  if (column === undefined) return shares(area.boxes.map(({ fish }) => fish));
  const weights = columnOf(area, column, 'settles_by');
  const row = area.table.rows[weights.findIndex((weight) => weight < 0)];
  if (row) area.table.refuse(row, column, 'recruits cannot settle in proportion to a number below 0', 'Give 0 or more');
  if (sum(weights) === 0)
    refuse(
      settings,
      ['population', 'recruitment', 'settles_by'],
      `${column} is 0 in every box`,
      'Give some box a share',
    );
  return shares(weights);
}

/** A gear's curves as one value for each sex and age, moved `shift` years toward older fish. */
export function readSelectivity(
  settings: Settings,
  path: KeyPath,
  curves: readonly Selectivity[],
  population: AgePopulation,
  shift = 0,
): ByClass {
  if (curves.length > population.sexes.length) {
    refuse(settings, path, 'there are two curves for one sex', 'Give one curve, or add population.sexes');
  }
  const values = population.sexes.flatMap((_, sex) =>
    selectivityAtAge(curves[sex] ?? curves[0], agesOf(population), shift),
  );
  const peak = Math.max(...values);
  if (peak > 1 + 1e-12)
    refuse(settings, path, `this rises to ${peak.toPrecision(3)}`, 'Scale the curves so that none passes 1');
  if (!(peak > 0))
    refuse(settings, path, 'this selects no fish of any age', 'Move the curve to ages from 1 to max_age');
  return values;
}

/** A setting that a static population would ignore is a mistake. */
function refuseAgeSettings(settings: Settings, { movement, fishing, tagging, observations }: ScenarioFile): void {
  const [fishery, second] = [fishing].flat();
  const fisheryPath = Array.isArray(fishing) ? ['fishing', 0] : ['fishing'];
  const lognormal = movement.model === 'lognormal' ? movement : undefined;
  const used: [KeyPath, unknown][] = [
    [['movement', 'responds_to_depletion'], lognormal?.responds_to_depletion],
    [['movement', 'by_age'], movement.by_age.length],
    [['fishing', 1], second],
    [[...fisheryPath, 'selectivity'], fishery.selectivity],
    [[...fisheryPath, 'selectivity_shifts'], fishery.selectivity_shifts],
    [['tagging', 'min_age'], tagging.min_age],
    [['tagging', 'growth_delay_years'], tagging.growth_delay_years],
    [['tagging', 'length_preference'], tagging.length_preference],
    [['observations', 'ages_per_year'], observations.ages_per_year],
    [['observations', 'lengths_per_year'], observations.lengths_per_year],
    [['observations', 'age_length_pairs_per_year'], observations.age_length_pairs_per_year],
    [['observations', 'dispersion', 'ages'], observations.dispersion.ages > 1],
    [['observations', 'dispersion', 'lengths'], observations.dispersion.lengths > 1],
    [['observations', 'surveys'], observations.surveys.length],
    [['observations', 'cpue', 'cv'], observations.cpue.cv],
  ];
  for (const [path, value] of used) {
    if (value) refuse(settings, path, 'a static population cannot use this', 'Remove it, or use model: age_structured');
  }
}
