// Table 2: South Georgia, by method A (expected recaptures) and method B (the fishing repeated on one history).
import { fixed } from '../../report/shared/numbers.js';
import { mean, quantileOfSorted, variance } from '../../statistics/vectors.js';
import type { Comparison, Variant } from '../comparison.js';
import type { Inputs, Reproduction } from '../paper.js';
import { type LoadedCase, type Ratio, loadCase, ratiosOf } from './cases.js';

/** r, and its 95% limits where they are printed. */
type Printed = readonly [r: number, lower?: number, upper?: number];

interface Case {
  readonly name: string;
  readonly a: Printed;
  readonly b: Printed;
  readonly inputsUnpublished?: boolean;
}

const CASES: readonly Case[] = [
  { name: '1', a: [1.003], b: [1.005] },
  { name: '2', a: [0.956], b: [0.954] },
  { name: '3', a: [0.975], b: [0.993], inputsUnpublished: true },
  { name: '4', a: [0.821, 0.69, 0.96], b: [0.823, 0.7, 0.93], inputsUnpublished: true },
  { name: '5', a: [0.82, 0.7, 0.94], b: [0.826, 0.74, 0.93], inputsUnpublished: true },
];

const TABLE = 'Table 2';
const STAND_INS =
  'The releases by box, M and the effort of 2003 are unpublished. Our stand-ins, stated in the scenario file, give a ' +
  'bias in the same direction. The width of an interval depends on the number of tags, which is a stand-in too.';

/** The standard error of the median of a normal sample, over that of its mean. */
const MEDIAN_ERROR = Math.sqrt(Math.PI / 2);

/** One method's result. `noise` is the standard deviation of its difference from another run of the paper's. */
interface Outcome extends Ratio {
  readonly noise: number;
}

export async function table2(inputs: Inputs): Promise<Reproduction> {
  const comparisons: Comparison[] = [];
  for (const printed of CASES) {
    const scenario = await loadCase(inputs, 2, printed.name);
    const a = methodA(scenario);
    const b = methodB(scenario, a.noise);
    comparisons.push(...rowsOf(printed, 'a', a), ...rowsOf(printed, 'b', b));
  }
  const byArea = effortByArea(await loadCase(inputs, 2, '1-by-area'), comparisons[0].computed);
  return { comparisons, variants: [byArea] };
}

/** The paper follows one history of movement. We average many, and their spread is the noise in its figure. */
function methodA(scenario: LoadedCase): Outcome {
  const ratios = ratiosOf({ ...scenario, recapture: 'expected', redraw: 'all' });
  const estimates = ratios.map(({ estimate }) => estimate);
  return {
    estimate: mean(estimates),
    lower: mean(ratios.map(({ lower }) => lower)),
    upper: mean(ratios.map(({ upper }) => upper)),
    noise: Math.sqrt(variance(estimates) * (1 + 1 / ratios.length)) || 0,
  };
}

/** The median and 95% range over repeated fishing. The paper's history and ours each bring their own noise. */
function methodB(scenario: LoadedCase, historyNoise: number): Outcome {
  const ratios = ratiosOf({ ...scenario, recapture: 'sampled', redraw: 'fishing' });
  // With no recapture the estimate is unbounded, so it ranks last.
  const sorted = Float64Array.from(ratios, ({ estimate }) => (Number.isNaN(estimate) ? Infinity : estimate)).sort();
  const medianNoise = MEDIAN_ERROR * Math.sqrt(variance(sorted) / sorted.length) || 0;
  return {
    estimate: quantileOfSorted(sorted, 0.5),
    lower: quantileOfSorted(sorted, 0.025),
    upper: quantileOfSorted(sorted, 0.975),
    noise: Math.SQRT2 * Math.hypot(historyNoise, medianNoise),
  };
}

function rowsOf(printed: Case, method: 'a' | 'b', ours: Outcome): Comparison[] {
  const { name, inputsUnpublished } = printed;
  const [r, lower, upper] = printed[method];
  const row = `case ${name}, method ${method.toUpperCase()}`;
  const shared = inputsUnpublished
    ? { table: TABLE, inputsUnpublished, note: STAND_INS }
    : { table: TABLE, noise: ours.noise, note: noiseNote(method, ours) };
  const estimate = { ...shared, row, published: r, computed: ours.estimate, decimals: 3 };
  if (lower === undefined || upper === undefined) return [estimate];
  return [
    estimate,
    { ...shared, row: `${row}, lower limit`, published: lower, computed: ours.lower, decimals: 2 },
    { ...shared, row: `${row}, upper limit`, published: upper, computed: ours.upper, decimals: 2 },
  ];
}

function noiseNote(method: 'a' | 'b', { lower, upper }: Outcome): string {
  const what =
    method === 'a'
      ? 'The paper followed one random history of movement; ours is the mean of many.'
      : 'The median of repeated fishing on one random history of movement, which is not the one that the paper drew.';
  return `${what} Our 95% interval is ${fixed(lower, 2)} to ${fixed(upper, 2)}.`;
}

function effortByArea(scenario: LoadedCase, base: number): Variant {
  return {
    row: 'case 1, method A, effort by area',
    base,
    computed: methodA(scenario).estimate,
    decimals: 3,
    note:
      "The paper's ideal effort follows the number of fish, and so fishes dense boxes harder. " +
      'Effort that follows area takes the same share from every box, and gives exactly 1 wherever the tags are.',
  };
}
