import { type Vector, concat, sumOf } from '../../../inference/tape/vector.js';
import type { Observations } from '../../../observations/observations.js';
import { sum } from '../../../statistics/vectors.js';
import type { Release, Tagging } from '../description.js';
import type { Recording } from './recording.js';
import { type YearHistory, numbersOf, sampled } from './samples.js';
import { shortfallTerm } from './terms.js';

/** Added to an expected number of fish before dividing by it. */
export const ALMOST_NO_FISH = 1e-60;
const ROUNDING = 1e-9;

/** The fish tagged in one release, by class: Σ_l n_l·N·S·P(l | class) / Σ_class N·S·P(l | class). */
export function release(
  recording: Recording,
  tagging: Tagging,
  event: Release,
  history: YearHistory,
  untagged: Vector,
): Vector {
  const { schedules, terms } = recording;
  const drawnFrom =
    event.sampling.from === 'catch'
      ? numbersOf(sampled(recording, history, event.sampling))
      : untagged.times(
          event.sampling.gear === undefined ? 1 : schedules.selectivity(event.sampling.gear, event.year, tagging.step),
        );
  const eligible =
    tagging.minAge > schedules.ages[0]
      ? drawnFrom.times(schedules.byClass((age) => Number(age >= tagging.minAge)))
      : drawnFrom;
  const chosen = eligible.times(chanceOfTagging(recording, tagging, event, eligible));
  const wanted = event.sexesPooled
    ? untagged.times(ofBothSexes(recording, chosen).over(ofBothSexes(recording, untagged).plus(ALMOST_NO_FISH)))
    : chosen;
  const tagged = wanted.min(untagged.times(event.maxRate ?? tagging.maxRate));
  if (event.penalty) {
    const total = wanted.sum().plus(ALMOST_NO_FISH);
    terms.push(shortfallTerm(event.penalty, total, tagged.sum().plus(ALMOST_NO_FISH).over(total)));
  }
  return tagged;
}

/** For each class, the total of its age. */
function ofBothSexes({ description, schedules }: Recording, numbers: Vector): Vector {
  const total = sumOf(numbers.blocks(schedules.ages.length));
  return concat(description.sexes.map(() => total));
}

function chanceOfTagging(
  { dataVectors, schedules, shape, years }: Recording,
  { step, someOutsideBins, asCasal2 }: Tagging,
  { year, source }: Release,
  eligible: Vector,
): Vector {
  const index = year - years[0];
  if (source === undefined) {
    const count = dataVectors.add(1, ({ observations }) => [
      observations.releases[index] * shareAtLiberty(observations, index),
    ]);
    return count.over(eligible.sum().plus(ALMOST_NO_FISH));
  }
  const hasBelow = !!shape.tagLengths?.releases[source].below;
  const lengths = schedules.lengthGivenClass({ step, year, tagged: false }, hasBelow);
  const counts = dataVectors.add(lengths.rows, ({ observations }) => {
    const share = asCasal2 ? 1 : shareAtLiberty(observations, index);
    return releasesAtLength(observations, source, index).map((count) => count * share);
  });
  const inBins = lengths.transposed.times(counts.over(lengths.times(eligible).plus(ALMOST_NO_FISH)));
  if (!someOutsideBins) return inBins;

  // The lengths outside the bins are one more bin. A year's sources share its fish as they do those of the others.
  const outside = schedules.chanceOutsideBins({ step, year, tagged: false }, hasBelow);
  const rest = counts.sum().times(dataVectors.add(1, ({ observations }) => [outsideOverInside(observations, index)]));
  return inBins.plus(outside.times(rest.over(outside.dot(eligible).plus(ALMOST_NO_FISH))));
}

/** From the shortest, those below the first length bin included. */
export function releasesAtLength({ tagLengths }: Observations, source: number, index: number): number[] {
  const { below, counts } = tagLengths?.releases[source] ?? {};
  return [...(below?.[index] ?? []), ...(counts?.[index] ?? [])];
}

/** The fish released in a year at lengths outside the bins, for each one inside them. */
export function outsideOverInside(observations: Observations, index: number): number {
  const { releases, tagLengths } = observations;
  const inside = sum(
    (tagLengths?.releases ?? []).map((_, source) => sum(releasesAtLength(observations, source, index))),
  );
  return inside > 0 && releases[index] > inside * (1 + ROUNDING) ? releases[index] / inside - 1 : 0;
}

/** Fish recaptured in the season of their release count as never released. */
function shareAtLiberty({ releases, recaptures }: Observations, index: number): number {
  return releases[index] > 0 ? Math.max(0, 1 - recaptures[index][index] / releases[index]) : 1;
}
