import type { Composition } from '../../observations/observations.js';
import { expectedScatter, sum } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import { Stream } from '../streams.js';

/** A dispersion as large as the sample makes it worth one fish. */
const LEAST_DIRICHLET_TOTAL = 0.05;

/** Fish to be sampled: a gear's catch by class, in each of its years. */
export interface Haul {
  readonly source: string;
  readonly years: readonly number[];
  readonly fish: readonly (readonly number[])[];
  /** Tells this gear's draws from those of others. */
  readonly part: number;
}

/** Ages as read, with their errors, and by sex where there are two. */
export function ageComposition(
  plan: AgePlan,
  haul: Haul,
  sizes: readonly number[],
  stream: Stream,
  noise: Noise,
): Composition {
  const { maxAge, sexes } = plan.scenario.population;
  const expected = haul.fish.map((byClass) => expectedScatter(plan.stock.ageing, byClass));
  return {
    name: `${haul.source}_ages`,
    classes: { minAge: 1, maxAge, plusGroup: true },
    bySex: sexes.length > 1,
    ...sample(plan, haul, expected, [sizes, plan.scenario.sampling.dispersion.ages], stream, noise),
  };
}

/** Lengths within the bins, the sexes together. */
export function lengthComposition(
  plan: AgePlan,
  haul: Haul,
  sizes: readonly number[],
  stream: Stream,
  noise: Noise,
): Composition {
  const expected = haul.fish.map((byClass) => expectedScatter(plan.stock.lengths, byClass).slice(0, -1));
  return {
    name: `${haul.source}_lengths`,
    classes: 'length',
    bySex: false,
    ...sample(plan, haul, expected, [sizes, plan.scenario.sampling.dispersion.lengths], stream, noise),
  };
}

function sample(
  { scenario }: AgePlan,
  { source, years, part }: Haul,
  expected: readonly number[][],
  [sizes, dispersion]: readonly [readonly number[], number],
  stream: Stream,
  noise: Noise,
): Pick<Composition, 'source' | 'years' | 'proportions' | 'sampleSizes'> {
  const sampleSizes = expected.map((weights, at) => (sum(weights) > 0 ? sizes[at] : 0));
  const proportions = expected.map((weights, at) => {
    const size = sampleSizes[at];
    if (size === 0) return weights.map(() => 0);
    const year = years[at] - scenario.years[0];
    // Dirichlet chances with this total make the variance of every count `dispersion` times the multinomial's.
    const total = Math.max(LEAST_DIRICHLET_TOTAL, (size - dispersion) / (dispersion - 1));
    const chances =
      dispersion > 1 ? noise.dirichlet(weights, total, [Stream.Overdispersion, year, 256 * stream + part]) : weights;
    return noise.multinomial(chances, size, [stream, year, part]).map((count) => count / size);
  });
  return { source, years, proportions, sampleSizes };
}
