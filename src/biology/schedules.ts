// Biology at age as plain numbers, for the operating models.
import { type Vector, constant } from '../inference/tape/vector.js';
import { tabulate } from '../statistics/vectors.js';
import { binChances, lengthCvs, meanLengths, meanWeights } from './growth.js';
import type { LengthBins } from './length-bins.js';
import type { Growth, Selectivity, Weight } from './schema.js';
import { curveAt } from './selectivity.js';

/** Mean length, of fish that have lost `delayYears` of growth. */
export function lengthAtAge(growth: Growth, ages: readonly number[], delayYears = 0): number[] {
  return meanLengths(
    growth,
    ages.map((age) => age - delayYears),
    constant,
  ).toArray();
}

/** The CV of length at each of a stock's ages, from the youngest to the oldest. */
export function lengthCvAtAge(growth: Growth, ages: readonly number[], delayYears = 0): number[] {
  const cvs = lengthCvs(growth, constant(lengthAtAge(growth, ages, delayYears)), constant).toArray();
  return ages.map((_, index) => cvs[index] ?? cvs[0]);
}

/** Mean tonnes. */
export function weightAtAge(growth: Growth, weight: Weight, ages: readonly number[]): number[] {
  return meanWeights(meanLengths(growth, ages, constant), constant(lengthCvAtAge(growth, ages)), weight).toArray();
}

/** The curve at each age, moved `shift` years toward older fish. */
export function selectivityAtAge({ curve, ...values }: Selectivity, ages: readonly number[], shift = 0): number[] {
  return curveAt({ curve, values: values as Record<string, number> }, constant(ages).minus(shift), constant).toArray();
}

/** P(length bin | age), by age. Tails outside the bins are dropped, so a row may sum to less than 1. */
export function lengthGivenAge(growth: Growth, ages: readonly number[], bins: LengthBins, delayYears = 0): number[][] {
  const lengths = constant(lengthAtAge(growth, ages, delayYears));
  return byAge(
    binChances(lengths, lengths.times(constant(lengthCvAtAge(growth, ages, delayYears))), bins),
    ages.length,
  );
}

/**
 * P(age read | true age), by true age: normal, cut at ±0.5, with the tails in the end ages. Fish younger than
 * `exactBelow` are always read rightly.
 */
export function ageingError(ages: readonly number[], cv: number, exactBelow = 0): number[][] {
  const bins = { edgesCm: [-Infinity, ...ages.slice(1).map((age) => age - 0.5)], plusGroup: true };
  const deviations = constant(ages.map((age) => (age < exactBelow ? 0 : age * cv)));
  return byAge(binChances(constant(ages), deviations, bins), ages.length);
}

function byAge(byBin: Vector, ages: number): number[][] {
  const bins = byBin.blocks(ages).map((bin) => bin.toArray());
  return tabulate(ages, (age) => bins.map((bin) => Math.max(0, bin[age])));
}
