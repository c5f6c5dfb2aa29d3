import { dot, shares, sum, zeros } from '../../statistics/vectors.js';
import { type StaticConditions, staticFish } from '../conditions.js';
import type { Noise } from '../noise.js';
import type { Replicate } from '../replicate.js';
import type { StaticPlan } from '../static-plan.js';
import type { StaticTally } from '../tally.js';
import { bentCpue, observedCpue } from './cpue.js';

type Observer = (tally: StaticTally, conditions: StaticConditions, noise: Noise) => Replicate;

export function staticObserver({ scenario, kernel: { liberty } }: StaticPlan): Observer {
  const { years, boxes, sampling } = scenario;
  const fish = staticFish(scenario);
  const { detection } = scenario.fisheries[0];
  const quantities = {
    vulnerable_numbers: years.map(() => sum(fish)),
    vulnerable_biomass: years.map(() =>
      dot(
        fish,
        boxes.map(({ meanWeightTonnes }) => meanWeightTonnes),
      ),
    ),
  };
  const meanCpue = dot(
    boxes.map(({ cpue }) => cpue),
    shares(boxes.map(({ areaKm2 }) => areaKm2)),
  );
  const cpue = boxes.map((box) => bentCpue(box.cpue, meanCpue, sampling.cpue.power));

  /** Σ C·G/N over the boxes (Agnew et al. 2006, equation 5). */
  function expectedRecaptures(
    { tagsByBox }: StaticTally,
    caught: readonly number[],
    year: number,
    cohort: number,
  ): number {
    let recaptures = 0;
    for (let box = 0; box < boxes.length; box++) {
      if (caught[box] > 0)
        recaptures += (caught[box] * tagsByBox[(year * boxes.length + box) * liberty + cohort]) / fish[box];
    }
    return recaptures * detection;
  }

  let last: { conditions: StaticConditions; cpue: number[][] } | undefined;
  return (tally, conditions, noise) => {
    const { catchTonnes, catchNumbers, releases, shortfallTonnes } = conditions.totals;
    const recaptures = years.map(() => zeros(years.length));
    for (let year = 1; year < years.length; year++) {
      for (let cohort = 0; cohort < Math.min(liberty, year); cohort++) {
        recaptures[year - cohort - 1][year] =
          scenario.recapture === 'expected'
            ? expectedRecaptures(tally, conditions.caught[year], year, cohort)
            : tally.tagsReported[year * liberty + cohort];
      }
    }
    if (last?.conditions !== conditions || sampling.cpue.boxCv > 0) {
      last = {
        conditions,
        cpue: conditions.catchTonnesByBox.map((tonnes, year) => observedCpue(cpue, tonnes, sampling.cpue, year, noise)),
      };
    }
    const byBox = {
      releases: conditions.releasesByBox,
      catchTonnes: conditions.catchTonnesByBox,
      catchNumbers: conditions.caught,
      cpue: last.cpue,
    };
    return {
      observations: { years, catchTonnes, catchNumbers, releases, recaptures, boxes: byBox },
      truth: { years, quantities, shortfallTonnes },
    };
  };
}
