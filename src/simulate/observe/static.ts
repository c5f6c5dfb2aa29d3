import type { BoxObservations, ByBox, ByYear } from '../../observations/observations.js';
import { dot, shares, sum, zeros } from '../../statistics/vectors.js';
import type { Noise } from '../noise.js';
import type { Replicate } from '../replicate.js';
import { type StaticConditions, staticFish } from '../static-conditions.js';
import type { StaticPlan } from '../static-plan.js';
import { Stream } from '../streams.js';
import type { StaticTally } from '../tally.js';
import { bentCpue, observedCpue } from './cpue.js';
import { staticRecapturesByBox } from './recaptures-by-box.js';
import { chanceOfReport, clumped, isFaithful, reportedOverCaught } from './reporting.js';
import { whenRead } from './when-read.js';

type Observer = (tally: StaticTally, conditions: StaticConditions, noise: Noise) => Replicate;

export function staticObserver(plan: StaticPlan): Observer {
  const { scenario } = plan;
  const { liberty, isExpected, keepsLog } = plan.kernel;
  const { years, boxes, sampling } = scenario;
  const fish = staticFish(scenario);
  const [fishery] = scenario.fisheries;
  const dispersion = sampling.dispersion.recaptures;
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
    return recaptures * chanceOfReport(fishery, year);
  }

  const isSteady = sampling.cpue.boxCv === 0 && fishery.misreporting.cv === 0;
  let last: { caught: StaticConditions['caught']; seen: BoxObservations } | undefined;

  /** All but the recaptures. */
  function observeBoxes(conditions: StaticConditions, factors: ByYear, noise: Noise): BoxObservations {
    if (last?.caught === conditions.caught && isSteady) return last.seen;
    const { caught, catchTonnesByBox, catchability, releasesByBox } = conditions;
    const scaled = (byBox: ByYear<ByBox>): ByYear<ByBox> =>
      isFaithful(fishery) ? byBox : byBox.map((row, year) => row.map((amount) => amount * factors[year]));
    const catchTonnes = scaled(catchTonnesByBox);
    const seen = {
      releases: releasesByBox,
      catchTonnes,
      catchNumbers: scaled(caught),
      cpue: catchTonnes.map((tonnes, year) =>
        observedCpue(
          cpue.map((usual, box) => usual * catchability[year][box]),
          tonnes,
          sampling.cpue,
          year,
          noise,
        ),
      ),
      effort: catchTonnesByBox.map((row, year) =>
        row.map(
          (tonnes, box) =>
            tonnes && (fishery.reportedShare[year] * tonnes) / (boxes[box].cpue * catchability[year][box]),
        ),
      ),
    };
    last = { caught, seen };
    return seen;
  }

  return (tally, conditions, noise) => {
    const recaptures = years.map(() => zeros(years.length));
    for (let year = 1; year < years.length; year++) {
      for (let cohort = 0; cohort < Math.min(liberty, year); cohort++) {
        const tags = isExpected
          ? expectedRecaptures(tally, conditions.caught[year], year, cohort)
          : tally.tagsReported[year * liberty + cohort];
        recaptures[year - cohort - 1][year] =
          dispersion > 1 ? clumped(tags, dispersion, noise.uniforms([Stream.RecaptureClumps, year, cohort])) : tags;
      }
    }
    const { totals } = conditions;
    const factors = reportedOverCaught(fishery, 0, noise);
    const byBox = keepsLog && { recaptures: staticRecapturesByBox(plan, tally, conditions, noise) };
    const observations = {
      years,
      catchTonnes: totals.catchTonnes.map((tonnes, year) => tonnes * factors[year]),
      catchNumbers: totals.catchNumbers.map((number, year) => number * factors[year]),
      releases: totals.releases,
      recaptures,
    };
    return {
      observations: whenRead(observations, {
        boxes: () => ({ ...observeBoxes(conditions, factors, noise), ...byBox }),
      }),
      truth: { years, quantities, shortfallTonnes: totals.shortfallTonnes },
    };
  };
}
