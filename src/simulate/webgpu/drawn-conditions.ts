// Conditions that are drawn ahead of the GPU, on any thread, and then not again when the tallies are observed.
import type { Plan } from '../plan.js';
import { type StaticConditions, staticConditionsOf } from '../static-conditions.js';
import { philoxNoise } from '../wasm/noise.js';
import { ageProgram } from './age-program.js';
import { layoutOf, pack } from './layout.js';
import { staticProgram } from './static-program.js';
import { TOTALS } from './tallies.js';

/** Of consecutive replicates. Plain data. */
export interface DrawnConditions {
  readonly first: number;
  /** A record for each replicate, as the GPU reads it. */
  readonly words: Uint32Array<ArrayBuffer>;
  /** [replicate, one of `TOTALS`, year]: what the static model's observations need of them. */
  readonly totals: Float64Array<ArrayBuffer>;
}

/** What a device takes of them. */
export type Drawn = Pick<DrawnConditions, 'first' | 'words'>;

export type ConditionDrawer = (first: number, count: number) => DrawnConditions;

export function conditionDrawer(plan: Plan): ConditionDrawer {
  if (plan.model !== 'static') {
    const program = ageProgram(plan, plan.kernel.tagCapacity);
    const layout = layoutOf(program).conditions;
    return (first, count) => ({
      first,
      words: pack(layout, count, (index) => program.conditionsOf(first + index)),
      totals: new Float64Array(),
    });
  }
  const { seed, years } = plan.kernel;
  const layout = layoutOf(staticProgram(plan)).conditions;
  const [noiseOf, conditionsOf] = [philoxNoise(seed), staticConditionsOf(plan.scenario)];
  return (first, count) => {
    const totals = new Float64Array(count * TOTALS.length * years);
    const draw = (index: number): StaticConditions['kernel'] => {
      const conditions = conditionsOf(noiseOf(first + index));
      TOTALS.forEach((name, at) => totals.set(conditions.totals[name], (index * TOTALS.length + at) * years));
      return conditions.kernel;
    };
    return { first, words: pack(layout, count, draw), totals };
  };
}
