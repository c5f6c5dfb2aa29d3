// The transformations that estimate two functions of two numbers in place of the numbers.
import type { Formula, Value } from '../../estimate/integrated/description.js';
import type { Block, Range } from '../syntax/block.js';

type Make = (operation: Formula['operation'], ...operands: Value[]) => Value;

interface Pair {
  /** The keys by which @estimate names the two functions. */
  readonly keys: readonly [string, string];
  readonly ranges?: readonly [Range, Range];
  starts(first: number, second: number, block: Block): [number, number];
  restored(u: Value, v: Value, make: Make): [Value, Value];
}

const POSITIVE = { above: 0 };

export const PAIRS: Readonly<Record<string, Pair>> = {
  average_difference: {
    keys: ['average_parameter', 'difference_parameter'],
    starts: (first, second) => [(first + second) / 2, first - second],
    restored: (mean, gap, make) => [
      make('sum', mean, make('product', 0.5, gap)),
      make('sum', mean, make('product', -0.5, gap)),
    ],
  },
  difference: {
    keys: ['parameter', 'difference_parameter'],
    starts: (first, second, block) => [first, block.number('difference_parameter', {}, first - second)],
    restored: (first, gap, make) => [first, make('sum', first, make('product', -1, gap))],
  },
  log_sum: {
    keys: ['log_total_parameter', 'total_proportion_parameter'],
    starts: (first, second) => [Math.log(first + second), first / (first + second)],
    restored: (log, share, make) => [
      make('product', make('exp', log), share),
      make('product', make('exp', log), make('sum', 1, make('product', -1, share))),
    ],
  },
  orthogonal: {
    keys: ['product_parameter', 'quotient_parameter'],
    ranges: [POSITIVE, POSITIVE],
    starts: (first, second) => [first * second, first / second],
    restored: (product, quotient, make) => [
      make('power', make('product', product, quotient), 0.5),
      make('product', make('power', product, 0.5), make('power', quotient, -0.5)),
    ],
  },
};
