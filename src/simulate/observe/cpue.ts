import { sigmaOfCv } from '../../random/normal.js';
import type { Sampling } from '../../scenario/scenario.js';
import type { Noise } from '../noise.js';
import { Stream } from '../streams.js';

/** CPUE that goes as density to a power, and equals the proportional figure where that is at its `typical` value. */
export function bentCpue(proportional: number, typical: number, power: number): number {
  return power === 1 ? proportional : typical * (proportional / typical) ** power;
}

/** A year's CPUE by box, as observed: NaN where nothing was caught. */
export function observedCpue(
  cpue: readonly number[],
  catchTonnes: readonly number[],
  { boxCv }: Sampling['cpue'],
  year: number,
  noise: Noise,
): number[] {
  const error = noise.lognormals([Stream.CpueByBox, year, 0]);
  const sigma = sigmaOfCv(boxCv);
  // Every box takes its draw, fished or not, so that closing one leaves the others' errors as they were.
  return cpue.map((value, box) => value * error(sigma) * (catchTonnes[box] > 0 ? 1 : NaN));
}
