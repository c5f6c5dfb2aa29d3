import type { BoxObservations, ByBox, ByYear } from '../../observations/observations.js';
import { zeros } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { AgeConditions } from '../conditions.js';
import type { Noise } from '../noise.js';
import { type AgeTally, type Counts, listOfRow } from '../tally.js';
import { observedCpue } from './cpue.js';
import { ageRecapturesByBox } from './recaptures-by-box.js';

export interface ByFishery {
  /** In tonnes. */
  readonly vulnerable: ByYear<readonly ByBox[]>;
  /** At the usual catchability. */
  readonly cpue: ByYear<readonly ByBox[]>;
  readonly catchShares: ByYear<readonly number[]>;
  /** Each fishery's reported catch over its real one, unless all are 1. */
  readonly factors?: readonly ByYear[];
}

type BoxTally = Pick<AgeTally, 'releasesByBox' | 'catchByBox' | 'fishCaughtByBox' | 'harvestByBox'>;

/** Takes what it needs of the tally now, and leaves the work until the observations are wanted. */
export function boxObserver(
  plan: AgePlan,
  tally: AgeTally,
  conditions: AgeConditions,
  byFishery: () => ByFishery,
  noise: Noise,
): () => BoxObservations {
  const kept = {
    releasesByBox: tally.releasesByBox.slice(),
    catchByBox: tally.catchByBox.slice(),
    fishCaughtByBox: tally.fishCaughtByBox.slice(),
    harvestByBox: tally.harvestByBox.slice(),
  };
  const logged = plan.kernel.keepsLog ? { recaptures: ageRecapturesByBox(plan, tally, noise) } : {};
  return () => ({ ...observeBoxes(plan, kept, conditions, byFishery(), noise), ...logged });
}

/** Where the age-structured model's tagging and fishing took place, with the fisheries pooled. */
function observeBoxes(
  plan: AgePlan,
  tally: BoxTally,
  { localCatchability }: AgeConditions,
  { cpue, vulnerable, catchShares, factors }: ByFishery,
  noise: Noise,
): BoxObservations {
  const { years, boxes, fisheries, sampling, catchability } = plan.scenario;
  const byYear = (table: Counts): number[][] => years.map((_, year) => listOfRow(table, boxes.length, year));
  /** For each box, the sum over the fisheries. `at` indexes a table of [year, fishery, box]. */
  const pooled = (year: number, amount: (fishery: number, box: number, at: number) => number): number[] => {
    const totals = zeros(boxes.length);
    for (let fishery = 0, at = year * fisheries.length * boxes.length; fishery < fisheries.length; fishery++) {
      for (let box = 0; box < totals.length; box++) totals[box] += amount(fishery, box, at++);
    }
    return totals;
  };
  const asReported = (byBox: number[], year: number): number[] => {
    if (!factors) return byBox;
    const tonnes = (fishery: number, box: number, at: number): number =>
      tally.harvestByBox[at] * vulnerable[year][fishery][box];
    const reported = pooled(year, (fishery, box, at) => tonnes(fishery, box, at) * factors[fishery][year]);
    const real = pooled(year, tonnes);
    return byBox.map((amount, box) => (amount * reported[box]) / real[box] || 0);
  };

  const catchTonnes = byYear(tally.catchByBox).map(asReported);
  return {
    releases: byYear(tally.releasesByBox),
    catchTonnes,
    catchNumbers: byYear(tally.fishCaughtByBox).map(asReported),
    cpue: years.map((_, year) => {
      const local = pooled(
        year,
        (fishery, box, at) => catchShares[year][fishery] * cpue[year][fishery][box] * localCatchability[at],
      );
      return observedCpue(local, catchTonnes[year], sampling.cpue, year, noise);
    }),
    effort: years.map((_, year) =>
      pooled(
        year,
        (fishery, box, at) =>
          (fisheries[fishery].reportedShare[year] * tally.harvestByBox[at] * boxes[box].areaKm2) /
          (catchability * localCatchability[at]),
      ),
    ),
  };
}
