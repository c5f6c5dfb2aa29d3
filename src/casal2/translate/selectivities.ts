import { curveNamed, keysOf } from '../../biology/selectivity.js';
import type { Gear, Ogive } from '../../estimate/integrated/description.js';
import type { Place } from '../../input/errors.js';
import { yearsIn } from '../../input/fields.js';
import type { Block } from '../syntax/block.js';
import type { Estimates } from './estimates.js';
import type { Frame } from './frame.js';
import type { Partition } from './partition.js';

const WIDTHS = ['ato95', 'sigma_l', 'sigma_r'];

/** Casal2 gives a selectivity for each category. Each different set of them, by sex, becomes a gear. */
export class Selectivities {
  private readonly byName = new Map<string, Gear>();

  constructor(
    private readonly frame: Frame,
    private readonly partition: Partition,
    private readonly estimates: Estimates,
  ) {}

  get gears(): Gear[] {
    return [...this.byName.values()];
  }

  /** By sex, the labels that `key` gives for the categories in `groups`: one for all, for each group, or for each. */
  labelsOf(block: Block, key: string, groups: readonly (readonly string[])[]): string[] {
    const names = groups.flat();
    const labels = block.words(key);
    const each =
      labels.length === groups.length
        ? groups.flatMap((group, index) => group.map(() => labels[index]))
        : block.each(key, names.length);
    return this.partition.bySex(names, each, block.placeOf(key));
  }

  /** The name of the gear with these curves by sex. */
  gear(labels: readonly string[], place: Place): string {
    const distinct = [...new Set(labels)];
    const name = distinct.join('/');
    if (!this.byName.has(name))
      this.byName.set(name, { name, curves: distinct.map((label) => this.curve(label, place)) });
    return name;
  }

  /** As `gear`, but none where every fish is fully selected. */
  gearIfAny(labels: readonly string[], place: Place): string | undefined {
    return labels.every((label) => this.isOne(label, place)) ? undefined : this.gear(labels, place);
  }

  /** For rates that the model takes to be the same at every age. */
  demandOnes(block: Block, key: string): void {
    if (block.has(key) && ![...new Set(block.words(key))].every((label) => this.isOne(label, block.placeOf(key)))) {
      block.refuse(key, 'a rate that differs by age is not supported', 'Use a constant selectivity with c 1');
    }
  }

  curve(label: string, place: Place): Ogive {
    const block = this.frame.config.named('selectivity', label, place);
    const { type: curve } = block;
    const value = (key: string, otherwise?: number): ReturnType<Estimates['scalar']> =>
      this.estimates.scalar(
        block,
        key,
        WIDTHS.includes(key) ? { above: 0 } : ['alpha', 'c', 'a2'].includes(key) ? { min: 0 } : {},
        otherwise,
      );
    if (curve.startsWith('all_values')) return { byAge: this.listed(block) };
    if (curve === 'constant') return { curve, values: { alpha: value('c') } };
    if (curve === 'knife_edge') return { curve, values: { age: block.number('e'), alpha: value('alpha', 1) } };
    const shape = curveNamed(curve);
    return {
      curve,
      values: {
        ...Object.fromEntries((shape ? keysOf(shape) : []).map((key) => [key, value(key)])),
        alpha: value('alpha', 1),
      },
    };
  }

  private isOne(label: string, place: Place): boolean {
    const curve = this.curve(label, place);
    return 'curve' in curve && curve.curve === 'constant' && curve.values.alpha === 1;
  }

  /** Zero below the age l, and the last value above h. */
  private listed(block: Block): number[] {
    const { ages } = this.frame;
    const first = block.number('l', { min: 0, whole: true }, block.type === 'all_values' ? ages[0] : undefined);
    const last = block.number('h', { min: first, whole: true }, block.type === 'all_values' ? ages[1] : undefined);
    const values = block.numbers('v', { min: 0 });
    if (values.length !== last - first + 1)
      block.refuse('v', `there are ${values.length} values`, `Give one for each age from ${first} to ${last}`);
    return yearsIn(ages).map((age) => (age < first ? 0 : values[Math.min(age, last) - first]));
  }
}
