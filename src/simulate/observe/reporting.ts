// How what is reported differs from what was caught.
import type { ByYear } from '../../observations/observations.js';
import { sigmaOfCv } from '../../random/normal.js';
import type { Random } from '../../random/philox.js';
import type { Fishery } from '../../scenario/scenario.js';
import type { Noise } from '../noise.js';
import { Stream } from '../streams.js';

/** Whether its catch is always reported as it is. */
export function isFaithful({ reportedShare, misreporting }: Fishery): boolean {
  return misreporting.cv === 0 && reportedShare.every((share, year) => share === 1 && misreporting.mean[year] === 1);
}

/** The catch that a fishery reports over that which it takes. */
export function reportedOverCaught({ reportedShare, misreporting }: Fishery, index: number, noise: Noise): ByYear {
  const sigma = sigmaOfCv(misreporting.cv);
  return reportedShare.map(
    (share, year) =>
      share * misreporting.mean[year] * (sigma > 0 ? noise.lognormals([Stream.Misreporting, year, index])(sigma) : 1),
  );
}

/** The chance that a tag in its catch is reported. */
export function chanceOfReport({ detection, reportedShare }: Fishery, year: number): number {
  return detection[year] * reportedShare[year];
}

/**
 * The count that is reported for `tags` when they come back in clumps. Each stands for none or, with the chance
 * p = 2 / (φ + 1), for a geometric number with mean 1 / p. That is 1 on average, with a mean square of φ, so a Poisson
 * count keeps its mean and has φ times the variance.
 */
export function clumped(tags: number, dispersion: number, random: Random): number {
  const chance = 2 / (dispersion + 1);
  let reported = 0;
  for (let tag = 0; tag < tags; tag++) {
    const place = random() / chance;
    if (place < 1) reported += Math.ceil(Math.log(place) / Math.log1p(-chance));
  }
  return reported;
}
