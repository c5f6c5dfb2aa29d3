import type { Composition } from '../../observations/observations.js';
import { expectedScatter, sum } from '../../statistics/vectors.js';
import type { AgePlan } from '../age-plan.js';
import type { Noise } from '../noise.js';
import type { Stream } from '../streams.js';

/** Fish to be sampled: a gear's catch by class, in each of its years. */
export interface Haul {
  readonly source: string;
  readonly years: readonly number[];
  readonly fish: readonly (readonly number[])[];
  /** Tells this gear's draws from those of others. */
  readonly part: number;
}

/** Ages as read, with their errors, and by sex where there are two. */
export function ageComposition(plan: AgePlan, haul: Haul, size: number, stream: Stream, noise: Noise): Composition {
  const { maxAge, sexes } = plan.scenario.population;
  const expected = haul.fish.map((byClass) => expectedScatter(plan.stock.ageing, byClass));
  return {
    name: `${haul.source}_ages`,
    classes: { minAge: 1, maxAge, plusGroup: true },
    bySex: sexes.length > 1,
    ...sample(plan, haul, expected, size, stream, noise),
  };
}

/** Lengths within the bins, the sexes together. */
export function lengthComposition(plan: AgePlan, haul: Haul, size: number, stream: Stream, noise: Noise): Composition {
  const expected = haul.fish.map((byClass) => expectedScatter(plan.stock.lengths, byClass).slice(0, -1));
  return {
    name: `${haul.source}_lengths`,
    classes: 'length',
    bySex: false,
    ...sample(plan, haul, expected, size, stream, noise),
  };
}

function sample(
  { scenario }: AgePlan,
  { source, years, part }: Haul,
  expected: readonly number[][],
  size: number,
  stream: Stream,
  noise: Noise,
): Pick<Composition, 'source' | 'years' | 'proportions' | 'sampleSizes'> {
  const sampleSizes = expected.map((weights) => (sum(weights) > 0 ? size : 0));
  const proportions = expected.map((weights, at) =>
    sampleSizes[at] === 0
      ? weights
      : noise.multinomial(weights, size, [stream, years[at] - scenario.years[0], part]).map((count) => count / size),
  );
  return { source, years, proportions, sampleSizes };
}
