import { InputError } from '../input/errors.js';
import { refuse } from '../input/settings.js';
import { integer } from '../input/table.js';
import { dot, expectedScatter, shares, sum, zeros } from '../statistics/vectors.js';
import { PERFECT_TAGS, libertyFault, withRates } from '../tags/rates.js';
import { readSpread, readYearlyAmounts } from './box-tables.js';
import { isReported } from './fisheries.js';
import { type Reading, boxSharer, yearFilter } from './reading.js';
import { type Caught, mostTagsFrom, readReleaseCaps, withinCaps } from './release-caps.js';
import type { Closure, Fishery, Releases, Scenario, Tagging } from './scenario.js';
import type { ScenarioFile } from './schema.js';
import { plannedEffort, reweighted, staticCatch } from './static-fishing.js';

const RELEASES = ['tagging', 'releases'];

export async function readTagging(
  reading: Reading,
  file: ScenarioFile,
  fisheries: readonly Fishery[],
  closures: readonly Closure[],
): Promise<Tagging> {
  const { tagging, population } = file;
  if (population.model === 'age_structured' && (tagging.min_age ?? 1) > population.max_age) {
    refuse(reading.settings, ['tagging', 'min_age'], 'this is above population.max_age', 'Lower it');
  }
  const rates = withRates(PERFECT_TAGS, { ...tagging, natural_mortality: population.natural_mortality });
  const fault = libertyFault(rates);
  if (fault) refuse(reading.settings, ['tagging', 'min_years_at_liberty'], ...fault);
  if (tagging.mixing_years > 0 && !sharesTaggingMortality(fisheries)) {
    const message = 'tags that mix at release cannot be told apart by the fishery that tagged them';
    refuse(
      reading.settings,
      ['tagging', 'mixing_years'],
      message,
      'Remove it, or give the fisheries one tagging_mortality',
    );
  }
  const isOpenTo = (name: string, year: number, box: number): boolean =>
    closures.every(({ open, fisheries: some }) => open[year][box] > 0 || some?.includes(name) === false);
  const open = reading.years.map((_, year) =>
    closures.length > 0
      ? reading.boxes.map((_, box) =>
          Number(fisheries.some((each) => isReported(each) && isOpenTo(each.name, year, box))),
        )
      : [],
  );
  return {
    ...(closures.length > 0 && { open }),
    releases: await readReleases(reading, file),
    rates,
    mixingYears: tagging.mixing_years,
    minAge: tagging.min_age ?? 1,
    growthDelayYears: tagging.growth_delay_years ?? 0,
    lengthPreference: tagging.length_preference ?? 0,
  };
}

export function sharesTaggingMortality([first, ...others]: readonly Fishery[]): boolean {
  return others.every(({ taggingMortality }) =>
    taggingMortality.every((rate, year) => rate === first.taggingMortality[year]),
  );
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
  const amounts = [releases.per_tonne, releases.total, releases.zones];
  if (amounts.filter((given) => given !== undefined).length !== 1) {
    const [keys, remedy] = releases.zones ? ['per_tonne, total and zones', 'three'] : ['per_tonne and total', 'two'];
    refuse(settings, RELEASES, `a rule needs exactly one of ${keys}`, `Give one of the ${remedy}`);
  }
  const isTagged = years.map(yearFilter(reading, [...RELEASES, 'years'], releases.years));
  const caps = await readReleaseCaps(reading, RELEASES, releases);
  return {
    table: years.map(() => zeros(boxes.length)),
    total: isTagged.map((tagged) => (tagged ? (releases.total ?? 0) : 0)),
    perTonne: isTagged.map((tagged) => (tagged ? (releases.per_tonne ?? 0) : 0)),
    ...(releases.per_haul !== undefined && { perHaul: releases.per_haul }),
    ...(caps && { caps }),
    ...(releases.zones
      ? { byZone: isTagged, fixedShares: zeros(boxes.length), catchWeight: 0, open: readZones(reading, releases) }
      : await readSpread(reading, RELEASES, releases, releases.total === undefined ? 'catch' : 'even')),
  };
}

type RuleFile = Extract<ScenarioFile['tagging']['releases'], { total?: number }>;

/** Each box's tags a tonne. */
function readZones({ settings, boxes }: Reading, { zones = [], ...rule }: RuleFile): number[] {
  const clash = (['spread', 'weights', 'boxes'] as const).find((key) => rule[key] !== undefined);
  if (clash) refuse(settings, [...RELEASES, clash], 'the zones already say where the tags go', 'Keep one of the two');
  const shareOut = boxSharer(boxes);
  const rates = new Map<number, number>();
  zones.forEach((zone, index) =>
    zone.boxes.forEach((name, at) => {
      const path = [...RELEASES, 'zones', index, 'boxes', at];
      for (const { box } of shareOut(name, () => settings.placeOf(path))) {
        if (rates.has(box)) refuse(settings, path, `box ${boxes[box].name} is already in a zone`, 'List it once');
        rates.set(box, zone.per_tonne);
      }
    }),
  );
  return boxes.map((_, box) => rates.get(box) ?? 0);
}

/** What a year's fishing would take of the unfished stock, in tonnes by fishery and box. */
export function plannedCatch(
  { boxes, fisheries }: Pick<Scenario, 'boxes' | 'fisheries'>,
  year: number,
  effort = fisheries.map((each) => plannedEffort(boxes, each, year)),
): number[][] {
  return fisheries.map(({ catchTonnes }, index) =>
    staticCatch(boxes, effort[index], catchTonnes?.[year]).map((fish, box) => fish * boxes[box].meanWeightTonnes),
  );
}

/** A year's rule for releases. `open` is a weight on each box's catch. */
export interface ReleaseRule extends Pick<Releases, 'fixedShares' | 'open'> {
  readonly perTonne: number;
  /** The share of each box's catch that is reported. */
  readonly reported: readonly number[];
}

/** No tags go out in a closed box, nor from the catch that is not reported. */
export function releaseRuleIn(scenario: Scenario, year: number): ReleaseRule {
  const { fisheries, tagging } = scenario;
  const { fixedShares, open, perTonne } = tagging.releases;
  const allowed = tagging.open?.[year];
  const rule = {
    perTonne: perTonne[year],
    fixedShares: allowed ? reweighted(fixedShares, allowed) : fixedShares,
    open,
    reported: open.map(() => 1),
  };
  if (fisheries.every(({ reportedShare }) => reportedShare[year] === 1)) return rule;
  const tonnes = plannedCatch(scenario, year);
  const [all, reported] = [fisheries.map(() => 1), fisheries.map(({ reportedShare }) => reportedShare[year])].map(
    (weights) => expectedScatter(tonnes, weights),
  );
  return {
    ...rule,
    perTonne: (rule.perTonne * sum(reported)) / sum(all) || 0,
    open: open.map((weight, box) => (weight * reported[box]) / all[box] || 0),
    reported: all.map((tonnes, box) => reported[box] / tonnes || 0),
  };
}

/**
 * The tags that each box is due in a year, before rounding. `taggable` is its catch of fish that could be tagged.
 * Zones and caps need `caught`; without it, every fish is taken to be taggable and of the same weight.
 */
export function tagsDue(
  { table, total, catchWeight, byZone, caps }: Releases,
  year: number,
  rule: ReleaseRule,
  catchTonnes: number,
  taggable: readonly number[],
  caught: Caught = { fish: taggable, tonnes: shares(taggable).map((share) => share * catchTonnes) },
): number[] {
  const { perTonne, fixedShares, open } = rule;
  const byRule = total[year] + perTonne * catchTonnes;
  const openCatch = dot(open, taggable);
  const perOpenFish = openCatch > 0 ? catchWeight / openCatch : 0;
  const due = table[year].map((tags, box) =>
    byZone?.[year]
      ? open[box] * caught.tonnes[box]
      : tags + byRule * (fixedShares[box] + perOpenFish * open[box] * taggable[box]),
  );
  return caps ? withinCaps(due, mostTagsFrom(caps, rule.reported, caught), byRule) : due;
}

/** The most tags that one replicate can release in each year, or a generous guess where recruitment decides it. */
export function mostReleases({ years, boxes, fisheries, population, catchability, tagging }: Scenario): number[] {
  const { table, total, perTonne, byZone, open } = tagging.releases;
  const biomass = sum(boxes.map(({ fish, meanWeightTonnes }) => fish * meanWeightTonnes));
  const growth = population.model === 'static' ? 1 : population.b0Tonnes / biomass;
  const bestCpue =
    growth *
    Math.max(...boxes.map(({ fish, meanWeightTonnes, areaKm2 }) => (catchability * fish * meanWeightTonnes) / areaKm2));
  const roundingTonnes = population.model === 'static' ? sum(boxes.map(({ meanWeightTonnes }) => meanWeightTonnes)) : 0;
  return years.map((_, year) => {
    const tonnes = sum(fisheries.map(({ catchTonnes, effort }) => catchTonnes?.[year] ?? bestCpue * sum(effort[year])));
    const rate = byZone?.[year] ? Math.max(...open) : perTonne[year];
    return Math.ceil(sum(table[year]) + total[year] + rate * (tonnes + roundingTonnes));
  });
}
