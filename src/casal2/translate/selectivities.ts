import { curveNamed, keysOf } from '../../biology/selectivity.js';
import type { Gear, Ogive, Value } from '../../estimate/integrated/description.js';
import { InputError, type Place } from '../../input/errors.js';
import { yearsIn } from '../../input/fields.js';
import { type Block, type Range, changing } from '../syntax/block.js';
import type { Estimates } from './estimates.js';
import type { Frame } from './frame.js';
import type { Partition } from './partition.js';
import type { TimeVarying } from './time-varying.js';

const POSITIVE = ['ato95', 'sigma_l', 'sigma_r', 'y0', 'y1', 'y2'];
const NON_NEGATIVE = ['alpha', 'c', 'a2'];
/** Of a sex that is left out. */
const NONE: Ogive = { curve: 'constant', values: { alpha: 0 } };

/** A selectivity, and the years in which it is another. */
interface Varying {
  readonly usual: Ogive;
  readonly byYear: ReadonlyMap<number, Ogive>;
}

/** By sex; none for a sex that is left out. */
type Labels = readonly (string | undefined)[];

/** Casal2 gives a selectivity for each category. Each different set of them, by sex, becomes a gear. */
export class Selectivities {
  private readonly byName = new Map<string, Gear>();

  constructor(
    private readonly frame: Frame,
    private readonly partition: Partition,
    private readonly estimates: Estimates,
    private readonly timeVarying: TimeVarying,
  ) {}

  get gears(): Gear[] {
    return [...this.byName.values()];
  }

  /** By sex, the labels that `key` gives for the categories in `groups`: one for all, for each group, or for each. */
  labelsOf(block: Block, key: string, groups: readonly (readonly string[])[]): Labels {
    const names = groups.flat();
    const labels = block.words(key);
    const each =
      labels.length === groups.length
        ? groups.flatMap((group, index) => group.map(() => labels[index]))
        : block.each(key, names.length);
    return this.partition.bySex(names, each, block.placeOf(key));
  }

  /** The name of the gear with these curves by sex. */
  gear(labels: Labels, place: Place): string {
    const distinct = [...new Set(labels)];
    const name = distinct.map((label) => label ?? 'none').join('/');
    if (this.byName.has(name)) return name;
    const bySex = distinct.map((label) => this.read(label, place));
    const years = this.frame.years.filter((year) => bySex.some(({ byYear }) => byYear.has(year)));
    const byYear = Object.fromEntries(
      years.map((year) => [year, bySex.map(({ usual, byYear }) => byYear.get(year) ?? usual)]),
    );
    this.byName.set(name, { name, curves: bySex.map(({ usual }) => usual), ...(years.length > 0 && { byYear }) });
    return name;
  }

  /** As `gear`, but none where every fish is fully selected. */
  gearIfAny(labels: Labels, place: Place): string | undefined {
    return labels.every((label) => this.isOne(label, place)) ? undefined : this.gear(labels, place);
  }

  /** For rates that the model takes to be the same at every age. */
  demandOnes(block: Block, key: string): void {
    if (block.has(key) && ![...new Set(block.words(key))].every((label) => this.isOne(label, block.placeOf(key))))
      block.unsupported(key, 'a rate that differs by age is not supported', 'use a constant selectivity with c 1');
  }

  /** For maturity and natural mortality, which are the same in every year. */
  curve(label: string | undefined, place: Place): Ogive {
    const { usual, byYear } = this.read(label, place);
    if (byYear.size === 0) return usual;
    throw new InputError({
      ...place,
      message: `${label} varies with time, which is not supported here`,
      remedy: changing('use one that does not'),
    });
  }

  isOne(label: string | undefined, place: Place): boolean {
    const { usual, byYear } = this.read(label, place);
    return (
      byYear.size === 0 &&
      'curve' in usual &&
      usual.curve === 'constant' &&
      usual.values.alpha === 1 &&
      !usual.zeroBelow
    );
  }

  private read(label: string | undefined, place: Place): Varying {
    if (label === undefined) return { usual: NONE, byYear: new Map() };
    const block = this.frame.config.named('selectivity', label, place);
    if (block.type === 'multi_selectivity') return this.severalOf(block);
    return block.type.startsWith('all_values')
      ? { usual: { byAge: this.listed(block) }, byYear: new Map() }
      : this.shaped(block);
  }

  private shaped(block: Block): Varying {
    const { type: curve } = block;
    const shape = curveNamed(curve);
    const keys = curve === 'constant' ? ['c'] : [...(shape && curve !== 'knife_edge' ? keysOf(shape) : []), 'alpha'];
    const numbers = keys.map((key) => {
      const range: Range = POSITIVE.includes(key) ? { above: 0 } : NON_NEGATIVE.includes(key) ? { min: 0 } : {};
      const isHeight = key === 'alpha' || key === 'c';
      const usual = this.estimates.scalar(block, key, range, isHeight ? 1 : undefined);
      return { name: isHeight ? 'alpha' : key, usual, byYear: this.timeVarying.valuesOf(block, key, usual, range) };
    });
    const settings = {
      asCasal2: true,
      zeroBelow: block.number('beta', { min: 0 }, 0),
      quantiles: block.flag('length_based', false)
        ? block.number('intervals', { min: 1, max: 100, whole: true }, 5)
        : undefined,
    };
    const inYear = (year: number): Ogive => {
      const values = Object.fromEntries(numbers.map(({ name, usual, byYear }) => [name, byYear.get(year) ?? usual]));
      return { curve, values: curve === 'knife_edge' ? { ...values, age: block.number('e') } : values, ...settings };
    };
    const years = numbers.flatMap(({ byYear }) => [...byYear.keys()]);
    return { usual: inYear(NaN), byYear: new Map(years.map((year) => [year, inYear(year)])) };
  }

  private severalOf(block: Block): Varying {
    const part = (key: string, label: string): Varying => {
      if (this.frame.config.named('selectivity', label, block.placeOf(key)).type === block.type)
        block.refuse(key, `${label} is itself made of several`, 'Name a single selectivity');
      return this.read(label, block.placeOf(key));
    };
    const { usual, byYear } = part('default_selectivity', block.word('default_selectivity'));
    const years = block.numbers('years', { whole: true });
    const own = block.each('selectivity_labels', years.length).map((label, at): [number, Ogive] => {
      const chosen = part('selectivity_labels', label);
      return [years[at], chosen.byYear.get(years[at]) ?? chosen.usual];
    });
    return { usual, byYear: new Map([...byYear, ...own]) };
  }

  /** Zero below the age l, and the last value above h. */
  private listed(block: Block): Value[] {
    const { ages } = this.frame;
    const first = block.number('l', { min: 0, whole: true }, block.type === 'all_values' ? ages[0] : undefined);
    const last = block.number('h', { min: first, whole: true }, block.type === 'all_values' ? ages[1] : undefined);
    const { length } = block.words('v');
    if (length !== last - first + 1)
      block.refuse('v', `there are ${length} values`, `Give one for each age from ${first} to ${last}`);
    const values = this.estimates.vector(block, 'v', { min: 0 }, yearsIn([first, last]).map(String));
    return yearsIn(ages).map((age) => (age < first ? 0 : values[Math.min(age, last) - first]));
  }
}
