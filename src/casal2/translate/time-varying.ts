// @time_varying: the values that a number of a selectivity takes in some years.
import type { Value } from '../../estimate/integrated/description.js';
import { mean } from '../../statistics/vectors.js';
import type { Block, Range } from '../syntax/block.js';
import { addressIn, stemOf } from './addresses.js';
import type { Estimates } from './estimates.js';
import type { Frame } from './frame.js';

export class TimeVarying {
  private readonly byStem = new Map<string, Block[]>();
  private readonly known = new Map<Block, Map<number, Value>>();

  constructor(
    private readonly frame: Frame,
    private readonly estimates: Estimates,
  ) {
    frame.config.attemptEach(frame.config.all('time_varying'), (block) => {
      const { stem, indices } = addressIn(block, 'parameter');
      if (indices || !stem.startsWith('selectivity['))
        block.unsupported('parameter', 'only the values of a selectivity curve can vary with time', 'remove the block');
      this.byStem.set(stem, [...(this.byStem.get(stem) ?? []), block]);
    });
  }

  /** By year, where it differs from `usual`, the value of a number of a block. */
  valuesOf(owner: Block, key: string, usual: Value, range: Range): Map<number, Value> {
    const all = new Map<number, Value>();
    for (const block of this.byStem.get(stemOf(owner, key)) ?? []) {
      const values = this.known.get(block) ?? this.read(block, usual, range);
      this.known.set(block, values);
      for (const [year, value] of values) {
        if (all.has(year)) block.refuse('years', `another block varies the same number in ${year}`, 'Keep one');
        all.set(year, value);
      }
    }
    return all;
  }

  /** Once the model has been read: refuses the blocks that reached nothing. */
  finish(): void {
    const { config } = this.frame;
    if (config.problems.length > 0) return;
    config.attemptEach(
      [...this.byStem.values()].flat().filter((block) => !this.known.has(block)),
      (block) =>
        block.refuse(
          'parameter',
          'this is not a value of a curve that a fishery or an observation uses',
          'Check its spelling',
        ),
    );
  }

  /** The years may run on into those of a projection, and then still count toward any mean. */
  private read(block: Block, usual: Value, range: Range): Map<number, Value> {
    const years = block.numbers('years', { min: 0, max: 9999, whole: true });
    if (new Set(years).size < years.length) block.refuse('years', 'a year is listed twice', 'Keep one');
    const values = this.valuesIn(block, years, usual, range);
    return new Map(years.flatMap((year, at) => (this.frame.years.includes(year) ? [[year, values[at]]] : [])));
  }

  private valuesIn(block: Block, years: readonly number[], usual: Value, range: Range): Value[] {
    const { estimates } = this;
    /** base + a·x + b·x² + ..., for each x. */
    const polynomial = (base: Value, keys: readonly string[], xs: readonly number[]): Value[] =>
      xs.map((x) =>
        estimates.formula(
          'sum',
          base,
          ...keys.map((key, at) => estimates.formula('product', estimates.scalar(block, key), x ** (at + 1))),
        ),
      );
    if (block.type === 'constant')
      return estimates.vector(block, block.has('value') ? 'value' : 'values', range, years.map(String));
    if (block.type === 'linear')
      return polynomial(
        estimates.scalar(block, 'intercept'),
        ['slope'],
        years.map((year) => year - years[0]),
      );
    const xs = block.numbers(block.type === 'exogenous' ? 'exogenous_variable' : 'values', {}, years.length);
    const scaling = block.has('scaling_years') ? block.numbers('scaling_years') : years;
    if (scaling.some((year) => !years.includes(year)))
      block.refuse('scaling_years', 'these are not all among its years', 'List only those');
    const centre = mean(scaling.map((year) => xs[years.indexOf(year)]));
    return polynomial(
      usual,
      block.type === 'exogenous' ? ['a'] : ['a', 'b', 'c'],
      xs.map((x) => x - centre),
    );
  }
}
