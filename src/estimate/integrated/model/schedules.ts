import { approximateNormalCdf, binChances, meanLengths, meanWeights } from '../../../biology/growth.js';
import { type LengthBins, binsFromZero } from '../../../biology/length-bins.js';
import { curveAt } from '../../../biology/selectivity.js';
import { Matrix } from '../../../inference/tape/matrix.js';
import { type Vector, concat, constant } from '../../../inference/tape/vector.js';
import { yearsIn } from '../../../input/fields.js';
import type { Description, Ogive, Sex, Value } from '../description.js';
import { named } from './inputs.js';

/** Fixed chances below this count as zero, which narrows the band of a matrix. */
export const NEGLIGIBLE = 1e-14;

/** Whose size: that of untagged or of tagged fish, in a time step. */
interface Size {
  readonly step: number;
  readonly tagged: boolean;
}

/** Rates and sizes by class: all ages of the first sex, then all of the second. Each is recorded once. */
export class Schedules {
  readonly ages: readonly number[];
  readonly classes: number;
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly description: Description,
    private readonly vectorOf: (value: Value) => Vector,
    private readonly lengthBins?: LengthBins,
  ) {
    this.ages = yearsIn(description.ages);
    this.classes = this.ages.length * description.sexes.length;
  }

  /** Whether tagged fish differ in size from others of their age. */
  get tagsChangeGrowth(): boolean {
    const { tagging, sexes } = this.description;
    return !!tagging?.growthDelayYears || sexes.some(({ taggedGrowth }) => taggedGrowth);
  }

  /** A constant with a number for each class. */
  byClass(value: (age: number, sex: number) => number): Vector {
    return constant(this.description.sexes.flatMap((_, sex) => this.ages.map((age) => value(age, sex))));
  }

  /** One number where the sexes share it. */
  naturalMortality(): Vector {
    return this.once(['mortality'], () => this.bySex(({ naturalMortality }) => naturalMortality));
  }

  /** e^(−M·years) */
  survival(years: number): Vector {
    return this.once(['survival', years], () =>
      years === 0 ? constant(1) : this.naturalMortality().times(-years).exp(),
    );
  }

  maturity(): Vector {
    return this.once(['maturity'], () => this.curves(this.description.sexes.map(({ maturity }) => maturity)));
  }

  /** With no year, the curves unshifted. */
  selectivity(gear: string, year?: number): Vector {
    const { curves, shifts } = named(this.description.gears, gear);
    const shift = year === undefined ? undefined : shifts?.[year];
    return this.once(['selectivity', gear, shift], () =>
      this.curves(curves, shift && this.vectorOf(shift.value).times(shift.times)),
    );
  }

  lengths(size: Size): { means: Vector; deviations: Vector } {
    return this.once(['lengths', this.keyOf(size)], () => {
      const bySex = this.description.sexes.map((sex) => this.growthOf(sex, size));
      return {
        means: concat(bySex.map(({ means }) => means)),
        deviations: concat(bySex.map(({ means, cv }) => means.times(cv))),
      };
    });
  }

  /** Tonnes a fish, times `ogive` if one is given. */
  weights(size: Size, ogive?: Vector): Vector {
    return this.once(['weights', this.keyOf(size), ogive?.serial], () => {
      if (ogive) return this.weights(size).times(ogive);
      const weigh = (sex: Sex): Vector => {
        const { means, cv } = this.growthOf(sex, size);
        return meanWeights(means, cv, sex.weight);
      };
      return concat(this.description.sexes.map(weigh));
    });
  }

  /** P(length bin | class), with a row for each bin; with `fromZero`, each of `binsFromZero`. */
  lengthGivenClass(size: Size, fromZero = false): Matrix {
    return this.once(['bins', this.keyOf(size), fromZero], () => {
      if (!this.lengthBins) throw new RangeError('Observations at length need length bins');
      const { means, deviations } = this.lengths(size);
      const distribution = this.description.approximateNormal ? approximateNormalCdf : undefined;
      const bins = fromZero ? binsFromZero(this.lengthBins) : this.lengthBins;
      const chances = binChances(means, deviations, bins, distribution);
      const kept = chances.isConstant ? chances.times(chances.isAtLeast(NEGLIGIBLE)) : chances;
      return new Matrix(kept, kept.length / this.classes, this.classes);
    });
  }

  /** By class. It is never quite 0, so that a fish found outside the bins can always be given an age. */
  chanceOutsideBins(size: Size, fromZero: boolean): Vector {
    return this.once(['outside', this.keyOf(size), fromZero], () => {
      const { transposed, rows } = this.lengthGivenClass(size, fromZero);
      return transposed
        .times(constant(new Array(rows).fill(1)))
        .from(1)
        .max(1e-12);
    });
  }

  /** The largest height of a gear's curves. */
  heightOf(gear: string): Vector {
    const heights = named(this.description.gears, gear).curves.map((curve) =>
      'byAge' in curve ? Math.max(...curve.byAge) : (curve.values.alpha ?? 1),
    );
    return this.once(['height', gear], () => concat(heights.map(this.vectorOf)).largest());
  }

  private growthOf(sex: Sex, size: Size): { means: Vector; cv: Vector } {
    const { steps, tagging } = this.description;
    const growth = (size.tagged && sex.taggedGrowth) || sex.growth;
    const older = steps[size.step].growthYears - ((size.tagged && tagging?.growthDelayYears) || 0);
    return {
      means: meanLengths(
        growth,
        this.ages.map((age) => age + older),
        this.vectorOf,
      ),
      cv: this.vectorOf(growth.cv),
    };
  }

  private keyOf({ step, tagged }: Size): unknown {
    return [this.description.steps[step].growthYears, tagged && this.tagsChangeGrowth];
  }

  private curves(curves: readonly Ogive[], shift?: Vector): Vector {
    const vectors = curves.map((curve) =>
      'byAge' in curve ? constant(curve.byAge) : curveAt(curve, constant(this.ages).minus(shift ?? 0), this.vectorOf),
    );
    return concat(this.description.sexes.map((_, sex) => vectors[sex] ?? vectors[0]));
  }

  private bySex(valueOf: (sex: Sex) => Value): Vector {
    const values = this.description.sexes.map(valueOf);
    if (values.every((value) => value === values[0])) return this.vectorOf(values[0]);
    return concat(values.map(this.vectorOf)).gather(this.byClass((_, sex) => sex).toArray());
  }

  private once<Result>(key: readonly unknown[], make: () => Result): Result {
    const text = JSON.stringify(key);
    if (!this.known.has(text)) this.known.set(text, make());
    return this.known.get(text) as Result;
  }
}
