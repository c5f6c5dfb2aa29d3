import { InputError } from '../input/errors.js';
import { refuse } from '../input/settings.js';
import { integer } from '../input/table.js';
import { dot, sum, zeros } from '../statistics/vectors.js';
import { PERFECT_TAGS, libertyFault, withRates } from '../tags/rates.js';
import { readSpread, readYearlyAmounts } from './box-tables.js';
import { type Reading, yearFilter } from './reading.js';
import type { Releases, Scenario, Tagging } from './scenario.js';
import type { ScenarioFile } from './schema.js';

const RELEASES = ['tagging', 'releases'];

export async function readTagging(reading: Reading, file: ScenarioFile): Promise<Tagging> {
  const { tagging, population } = file;
  if (population.model === 'age_structured' && (tagging.min_age ?? 1) > population.max_age) {
    refuse(reading.settings, ['tagging', 'min_age'], 'this is above population.max_age', 'Lower it');
  }
  const rates = withRates(PERFECT_TAGS, { ...tagging, natural_mortality: population.natural_mortality });
  const fault = libertyFault(rates);
  if (fault) refuse(reading.settings, ['tagging', 'min_years_at_liberty'], ...fault);
  return {
    releases: await readReleases(reading, file),
    rates,
    mixingYears: tagging.mixing_years,
    minAge: tagging.min_age ?? 1,
    growthDelayYears: tagging.growth_delay_years ?? 0,
    lengthPreference: tagging.length_preference ?? 0,
  };
}

async function readReleases(reading: Reading, { tagging: { releases }, population }: ScenarioFile): Promise<Releases> {
  const { settings, years, boxes } = reading;
  if (typeof releases === 'string' || Array.isArray(releases)) {
    const { amounts, placeOf } = await readYearlyAmounts(reading, RELEASES, releases, ['tags', integer({ min: 0 })]);
    amounts.forEach((tags, year) => {
      const box = boxes.findIndex(({ fish }, box) => population.model === 'static' && tags[box] > Math.round(fish));
      if (box < 0) return;
      throw new InputError({
        ...placeOf(year, box),
        message: `${tags[box]} tags is more than the ${Math.round(boxes[box].fish)} fish in box ${boxes[box].name}`,
        remedy: 'Release fewer, or check that row of the boxes table',
      });
    });
    const [none, nowhere] = [zeros(years.length), zeros(boxes.length)];
    return { table: amounts, total: none, perTonne: none, fixedShares: nowhere, catchWeight: 0, open: nowhere };
  }
  if ((releases.per_tonne === undefined) === (releases.total === undefined)) {
    refuse(settings, RELEASES, 'a rule needs exactly one of per_tonne and total', 'Give one of the two');
  }
  const isTagged = years.map(yearFilter(reading, [...RELEASES, 'years'], releases.years));
  return {
    table: years.map(() => zeros(boxes.length)),
    total: isTagged.map((tagged) => (tagged ? (releases.total ?? 0) : 0)),
    perTonne: isTagged.map((tagged) => (tagged ? (releases.per_tonne ?? 0) : 0)),
    ...(await readSpread(reading, RELEASES, releases, releases.total === undefined ? 'catch' : 'even')),
  };
}

/** The tags that each box is due in a year, before rounding. `taggable` is its catch of fish that could be tagged. */
export function tagsDue(releases: Releases, year: number, catchTonnes: number, taggable: readonly number[]): number[] {
  const { table, total, perTonne, fixedShares, catchWeight, open } = releases;
  const byRule = total[year] + perTonne[year] * catchTonnes;
  const openCatch = dot(open, taggable);
  const perOpenFish = openCatch > 0 ? catchWeight / openCatch : 0;
  return table[year].map((tags, box) => tags + byRule * (fixedShares[box] + perOpenFish * open[box] * taggable[box]));
}

/** The most tags that one replicate can release in each year, or a generous guess where recruitment decides it. */
export function mostReleases({ years, boxes, fisheries, population, catchability, tagging }: Scenario): number[] {
  const { table, total, perTonne } = tagging.releases;
  const biomass = sum(boxes.map(({ fish, meanWeightTonnes }) => fish * meanWeightTonnes));
  const growth = population.model === 'static' ? 1 : population.b0Tonnes / biomass;
  const bestCpue =
    growth *
    Math.max(...boxes.map(({ fish, meanWeightTonnes, areaKm2 }) => (catchability * fish * meanWeightTonnes) / areaKm2));
  const roundingTonnes = population.model === 'static' ? sum(boxes.map(({ meanWeightTonnes }) => meanWeightTonnes)) : 0;
  return years.map((_, year) => {
    const tonnes = sum(fisheries.map(({ catchTonnes, effort }) => catchTonnes?.[year] ?? bestCpue * sum(effort[year])));
    return Math.ceil(sum(table[year]) + total[year] + perTonne[year] * (tonnes + roundingTonnes));
  });
}
