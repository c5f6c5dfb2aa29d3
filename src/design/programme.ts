import type { YearRange } from '../input/fields.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import type { Spread } from '../scenario/box-tables.js';
import type { ReleaseCaps } from '../scenario/release-caps.js';
import type { Fishery, Scenario } from '../scenario/scenario.js';
import { dot, shares, sum, zeros } from '../statistics/vectors.js';
import type { DesignProblem } from './problem.js';
import { tightest } from './room.js';

/** A share of the first fishery's hooks, taken from all boxes alike and set where the design says. */
export interface Research {
  readonly share: number;
  readonly years: YearRange;
  /** These add up to 1. */
  readonly byBox: ByBox;
}

/** How many tags, when and where. */
export interface Programme {
  readonly tagsPerYear: number;
  readonly years: YearRange;
  readonly spread: Spread;
  /** Whether `spread.open` holds each box's tags a tonne. `tagsPerYear` is then what those are expected to come to. */
  readonly isZoned?: boolean;
  readonly research?: Research;
  readonly caps?: ReleaseCaps;
}

/** What every design is compared with. */
export const USUAL_SPREADS = ['even', 'catch', 'density'] as const;
export type SpreadName = 'best' | (typeof USUAL_SPREADS)[number];

export function isWithin([first, last]: YearRange, year: number): boolean {
  return year >= first && year <= last;
}

/** Today's tags, under the design's caps. */
export function outlineOf({ tagsPerYear, taggingYears, caps }: DesignProblem): Omit<Programme, 'spread'> {
  const isCapped = [caps.share, caps.perTonne, ...caps.tags].some(Number.isFinite);
  return { tagsPerYear, years: taggingYears, caps: isCapped ? caps : undefined };
}

export function spreadByWeights(weights: ByBox): Spread {
  return { fixedShares: shares(weights), catchWeight: 0, open: weights.map(() => 1) };
}

/** As a scenario's `spread` has it, over the boxes where tags may go. */
export function usualSpread(problem: DesignProblem, name: (typeof USUAL_SPREADS)[number], years: YearRange): Spread {
  const [{ scenario }] = problem.cases;
  const open = tightest(problem.tagLimits.without).map((cap) => Number(cap > 0));
  const among = (weights: ByBox): Spread => {
    const inOpenBoxes = weights.map((weight, box) => weight * open[box]);
    return spreadByWeights(sum(inOpenBoxes) > 0 ? inOpenBoxes : open);
  };
  if (name === 'even') return among(open);
  if (name === 'density') return among(scenario.boxes.map(({ fish }) => fish));
  // Tags can follow each year's catch only if each year has one. Otherwise they follow the catch of all years.
  const isFished = (index: number): boolean =>
    scenario.fisheries.some(
      ({ effort, catchTonnes, reportedShare }) =>
        reportedShare[index] > 0 &&
        catchTonnes?.[index] !== 0 &&
        effort[index].some((hooks, box) => hooks * open[box] > 0),
    );
  const canFollow = scenario.years.every((year, index) => !isWithin(years, year) || isFished(index));
  return canFollow ? { fixedShares: zeros(open.length), catchWeight: 1, open } : among(problem.fleet.catchShares);
}

/** The first fishery's thousand hooks by year and box. Research hooks due in a closed box stay with the fleet. */
export function effortWith({ years, fisheries }: Scenario, { share, byBox, ...research }: Research): ByYear<ByBox> {
  const [{ effort, open }] = fisheries;
  return effort.map((hooks, index) => {
    if (!isWithin(research.years, years[index])) return hooks;
    const placed = byBox.map((part, box) => part * (open?.[index][box] ?? 1));
    const [kept, moved] = [1 - share * (1 - (sum(byBox) - sum(placed))), share * sum(hooks)];
    return hooks.map((fleet, box) => kept * fleet + moved * placed[box]);
  });
}

/** The tonnes for 1,000 hooks that link a catch given by box to its effort. An empty box counts as the best. */
export function usualCpue({ boxes }: Scenario): ByBox {
  const best = Math.max(...boxes.map(({ cpue }) => cpue));
  return boxes.map(({ cpue }) => cpue || best);
}

/** The fishery with its hooks set elsewhere. A catch that is given by box moves with them, and keeps its total. */
export function withEffort(scenario: Scenario, fishery: Fishery, effort: ByYear<ByBox>): Fishery {
  const cpue = usualCpue(scenario);
  const catchByBox = fishery.catchByBox?.map((tonnes, year) => {
    const scale = sum(tonnes) / dot(effort[year], cpue) || 0;
    return effort[year].map((hooks, box) => hooks && scale * hooks * cpue[box]);
  });
  return { ...fishery, effort, ...(catchByBox && { catchByBox }) };
}

/** The scenario with this programme in place of its own. Tags still go out in the scenario's clumps. */
export function scenarioWith(scenario: Scenario, programme: Programme): Scenario {
  const { tagsPerYear, years, spread, isZoned, research, caps } = programme;
  const [first, ...others] = scenario.fisheries;
  const isTagged = scenario.years.map((year) => isWithin(years, year));
  const releases = {
    table: scenario.years.map(() => zeros(scenario.boxes.length)),
    total: isTagged.map((tagged) => (tagged && !isZoned ? tagsPerYear : 0)),
    perTonne: zeros(scenario.years.length),
    perHaul: scenario.tagging.releases.perHaul,
    byZone: isZoned ? isTagged : undefined,
    caps,
    ...spread,
  };
  return {
    ...scenario,
    tagging: { ...scenario.tagging, releases },
    fisheries: research ? [withEffort(scenario, first, effortWith(scenario, research)), ...others] : scenario.fisheries,
  };
}

/** NaN without prices. */
export function costPerYear(
  { prices, fleet }: DesignProblem,
  { tagsPerYear, research }: Pick<Programme, 'tagsPerYear' | 'research'>,
): number {
  if (!prices) return NaN;
  return prices.tag * tagsPerYear + (prices.thousand_hooks ?? 0) * (research?.share ?? 0) * fleet.thousandHooks;
}
