// A stock in one area as plain numbers, whether it comes from a fit, a posterior draw or the truth.
import { shares, sum } from '../../statistics/vectors.js';

/** All ages of the first sex, youngest first, then all of the second. Each sex's last age is a plus group. */
export type ByClass = readonly number[];

/** Recruitment and ageing in their order, each with the index of the step that follows it. */
export type Turnover = readonly { readonly event: 'recruitment' | 'ageing'; readonly before: number }[];

/** What happens to fish in a year: unless `turnover` says otherwise, recruitment, the steps in order, and ageing. */
export interface AnnualCycle {
  /** Of the recruits, by sex. */
  readonly recruitShares: readonly number[];
  /** Of the Beverton–Holt curve. At 1, recruitment does not depend on SSB. */
  readonly steepness: number;
  /** Whether the curve is Ricker's instead. */
  readonly isRicker?: boolean;
  readonly steps: readonly Step[];
  /** The first class of each sex is empty when a year begins. So where ageing comes first, recruits enter the second. */
  readonly turnover?: Turnover;
  /** B0 / R0, where the unfished stock had other weights than these. */
  readonly ssbPerRecruit?: number;
  /** SSB lies `proportion` of the way from the biomass at the start of this step to that at its end. */
  readonly spawning: { readonly step: number; readonly proportion: number; readonly tonnesPerFish: ByClass };
}

/** Half of the step's natural mortality comes before its fishing, and half after. */
export interface Step {
  /** Instantaneous, for this step alone. */
  readonly naturalMortality: ByClass;
  readonly fisheries: readonly Fishery[];
}

interface Fishery {
  /** Of the year's catch. The shares of all fisheries of all steps add up to 1. */
  readonly catchShare: number;
  readonly selectivity: ByClass;
  readonly tonnesPerFish: ByClass;
  /** The largest share of any class that may be caught in its step, by all fisheries together. */
  readonly maxHarvestRate: number;
}

export interface Stock {
  readonly cycle: AnnualCycle;
  readonly b0: number;
  /** At the start of the coming year, before its recruits arrive. */
  readonly numbers: ByClass;
  /** The SSB of past years whose offspring have yet to recruit, oldest first. With recruits of age 1, last year's. */
  readonly pendingSsb: readonly number[];
  /** How many of the latest year classes already in `numbers` were only assumed to be of average strength. */
  readonly assumedYearClasses?: number;
  /** Past year-class strengths, from which future ones may be drawn. */
  readonly strengths?: readonly number[];
}

/** A stock, with its SSB in each year up to the last one fished. */
export interface StockWithPast extends Stock {
  readonly pastSsb: readonly number[];
}

/** Less than this is the placeholder that a model keeps for a year with no fishing. */
const LEAST_CATCH_TONNES = 1e-6;

/** From catches by fishery and year, the fisheries' shares in the last year with any. Equal if there is none. */
export function latestShares(catches: readonly (readonly number[])[]): number[] {
  const byYear = catches[0].map((_, year) => catches.map((each) => (each[year] > LEAST_CATCH_TONNES ? each[year] : 0)));
  return shares(byYear.findLast((tonnes) => sum(tonnes) > 0) ?? catches.map(() => 1));
}

export function fisheriesOf({ steps }: AnnualCycle): Fishery[] {
  return steps.flatMap(({ fisheries }) => fisheries);
}
