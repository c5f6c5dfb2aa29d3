import type { YearRange } from '../input/fields.js';
import type { ByBox, ByYear } from '../observations/observations.js';
import type { Spread } from '../scenario/box-tables.js';
import type { Scenario } from '../scenario/scenario.js';
import { shares, sum, zeros } from '../statistics/vectors.js';
import type { DesignProblem } from './problem.js';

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
  readonly research?: Research;
}

/** What every design is compared with. */
export const USUAL_SPREADS = ['even', 'catch', 'density'] as const;
export type SpreadName = 'best' | (typeof USUAL_SPREADS)[number];

export function isWithin([first, last]: YearRange, year: number): boolean {
  return year >= first && year <= last;
}

export function spreadByWeights(weights: ByBox): Spread {
  return { fixedShares: shares(weights), catchWeight: 0, open: weights.map(() => 1) };
}

/** As a scenario's `spread` has it, over the boxes where tags may go. It takes no notice of their caps. */
export function usualSpread(problem: DesignProblem, name: (typeof USUAL_SPREADS)[number], years: YearRange): Spread {
  const [{ scenario }] = problem.cases;
  const open = problem.tagCaps.without.map((cap) => Number(cap > 0));
  const among = (weights: ByBox): Spread => {
    const inOpenBoxes = weights.map((weight, box) => weight * open[box]);
    return spreadByWeights(sum(inOpenBoxes) > 0 ? inOpenBoxes : open);
  };
  if (name === 'even') return among(open);
  if (name === 'density') return among(scenario.boxes.map(({ fish }) => fish));
  // Tags can follow each year's catch only if each year has one. Otherwise they follow the catch of all years.
  const isFished = (index: number): boolean =>
    scenario.fisheries.some(
      ({ effort, catchTonnes }) =>
        catchTonnes?.[index] !== 0 && effort[index].some((hooks, box) => hooks * open[box] > 0),
    );
  const canFollow = scenario.years.every((year, index) => !isWithin(years, year) || isFished(index));
  return canFollow ? { fixedShares: zeros(open.length), catchWeight: 1, open } : among(problem.fleet.catchShares);
}

/** The first fishery's thousand hooks by year and box, once the research has its share. */
export function effortWith({ years, fisheries }: Scenario, { share, byBox, ...research }: Research): ByYear<ByBox> {
  return fisheries[0].effort.map((hooks, index) => {
    if (!isWithin(research.years, years[index])) return hooks;
    const moved = share * sum(hooks);
    return hooks.map((fleet, box) => (1 - share) * fleet + moved * byBox[box]);
  });
}

/** The scenario with this programme in place of its own. */
export function scenarioWith(scenario: Scenario, { tagsPerYear, years, spread, research }: Programme): Scenario {
  const [first, ...others] = scenario.fisheries;
  const releases = {
    table: scenario.years.map(() => zeros(scenario.boxes.length)),
    total: scenario.years.map((year) => (isWithin(years, year) ? tagsPerYear : 0)),
    perTonne: zeros(scenario.years.length),
    ...spread,
  };
  return {
    ...scenario,
    tagging: { ...scenario.tagging, releases },
    fisheries: research ? [{ ...first, effort: effortWith(scenario, research) }, ...others] : scenario.fisheries,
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
