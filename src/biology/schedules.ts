// Biology at age as plain numbers, for the operating models.
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import type { LengthBins } from '../observations/observations.js';
import type { Growth, Selectivity, Weight } from './schema.js';

/** Mean length, of fish that have lost `delayYears` of growth. */
export function lengthAtAge({ linf_cm, k, t0 }: Growth, ages: readonly number[], delayYears = 0): number[] {
  return ages.map((age) => Math.max(1e-6, linf_cm * (1 - Math.exp(-k * (age - delayYears - t0)))));
}

/** Mean tonnes: a·L^b·(1 + cv²)^(b(b−1)/2). */
export function weightAtAge(growth: Growth, { a_t, b }: Weight, ages: readonly number[]): number[] {
  return lengthAtAge(growth, ages).map((length) => a_t * length ** b * (1 + growth.cv ** 2) ** ((b * (b - 1)) / 2));
}

/** The curve at each age, moved `shift` years toward older fish. */
export function selectivityAtAge(selectivity: Selectivity, ages: readonly number[], shift = 0): number[] {
  return ages.map((age) =>
    selectivity.curve === 'logistic'
      ? 1 / (1 + 19 ** ((selectivity.a50 + shift - age) / selectivity.ato95))
      : Number(age - shift >= selectivity.age),
  );
}

/** P(length bin | age), by age. Tails outside the bins are dropped, so a row may sum to less than 1. */
export function lengthGivenAge(growth: Growth, ages: readonly number[], bins: LengthBins, delayYears = 0): number[][] {
  const edges = bins.plusGroup ? [...bins.edgesCm, Infinity] : bins.edgesCm;
  return lengthAtAge(growth, ages, delayYears).map((length) => chancesBetween(edges, length, growth.cv * length));
}

/** P(age read | true age), by true age: normal, cut at ±0.5, with the tails in the end ages. */
export function ageingError(ages: readonly number[], cv: number): number[][] {
  const edges = [-Infinity, ...ages.slice(1).map((age) => age - 0.5), Infinity];
  return ages.map((age) => chancesBetween(edges, age, cv * age));
}

function chancesBetween(edges: readonly number[], mean: number, deviation: number): number[] {
  const below = edges.map((edge) => normalCdf(edge, mean, deviation));
  return below.slice(1).map((chance, bin) => chance - below[bin]);
}
