import { approximateNormalCdf, binChances, lengthCvs, meanLengths, meanWeights } from '../../../biology/growth.js';
import { type LengthBins, binsFromZero } from '../../../biology/length-bins.js';
import { curveNamed } from '../../../biology/selectivity.js';
import { Matrix } from '../../../inference/tape/matrix.js';
import { type Vector, concat, constant } from '../../../inference/tape/vector.js';
import { yearsIn } from '../../../input/fields.js';
import type { Description, Ogive, Sex, Value } from '../description.js';
import { named } from './inputs.js';
import { isOfLength, ogiveAt } from './ogives.js';

/** Fixed chances below this count as zero, which narrows the band of a matrix. */
export const NEGLIGIBLE = 1e-14;

/** A time step of a year. With no year, it is one of the unfished stock. */
export interface When {
  readonly step: number;
  readonly year?: number;
}

/** Whose size: that of untagged or of tagged fish. */
interface Size extends When {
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

  /** Whether lengths at age differ from year to year. */
  get growthVaries(): boolean {
    return this.description.sexes.some(({ growth, taggedGrowth }) => growth.measured ?? taggedGrowth?.measured);
  }

  /** A constant with a number for each class. */
  byClass(value: (age: number, sex: number) => number): Vector {
    return constant(this.description.sexes.flatMap((_, sex) => this.ages.map((age) => value(age, sex))));
  }

  /** One number where all classes share it. */
  naturalMortality(): Vector {
    return this.once(['mortality'], () => {
      const rates = this.bySex(({ naturalMortality }) => naturalMortality);
      const ogives = this.description.sexes.map(({ mortalityByAge }) => mortalityByAge);
      if (ogives.every((ogive) => !ogive)) return rates;
      return rates.times(
        this.curves(
          ogives.map((ogive) => ogive ?? { curve: 'constant', values: {} }),
          { step: 0 },
        ),
      );
    });
  }

  /** e^(−M·years) */
  survival(years: number): Vector {
    return this.once(['survival', years], () =>
      years === 0 ? constant(1) : this.naturalMortality().times(-years).exp(),
    );
  }

  maturity(year?: number): Vector {
    const { sexes, spawning } = this.description;
    const [ogives, when] = [sexes.map(({ maturity }) => maturity), { step: spawning.step, year }];
    return this.once(['maturity', this.sizeKeyOf(ogives, when)], () => this.curves(ogives, when));
  }

  /** With no year, the usual curves, unshifted. The step matters to curves of length; by default it is the gear's own. */
  selectivity(gear: string, year?: number, step = this.stepOf(gear)): Vector {
    const { curves, shifts, byYear } = named(this.description.gears, gear);
    const [shift, own] = year === undefined ? [] : [shifts?.[year], byYear?.[year]];
    return this.once(['selectivity', gear, shift, own, this.sizeKeyOf(own ?? curves, { step, year })], () =>
      this.curves(own ?? curves, { step, year }, shift && this.vectorOf(shift.value).times(shift.times)),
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
  lengthGivenClass(size: Size, fromZero = false, lengthBins = this.lengthBins): Matrix {
    return this.once(['bins', this.keyOf(size), fromZero, lengthBins], () => {
      if (!lengthBins) throw new RangeError('Observations at length need length bins');
      const { approximateNormal, lognormalLengths } = this.description;
      const { means, deviations } = this.lengths(size);
      const distribution = approximateNormal ? approximateNormalCdf : undefined;
      const bins = fromZero ? binsFromZero(lengthBins) : lengthBins;
      const logEdges = { ...bins, edgesCm: bins.edgesCm.map((edge) => Math.log(Math.max(edge, 1e-100))) };
      const chances = lognormalLengths
        ? binChances(...onLogScale(means, deviations.over(means)), logEdges, distribution)
        : binChances(means, deviations, bins, distribution);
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

  /** Recorded once, however many observations look at it. */
  product(first: Vector, second: Vector): Vector {
    return this.once(['product', first.serial, second.serial], () => first.times(second));
  }

  /** The largest of some values by class: of those of one sex, or of all. */
  largestOf(byClass: Vector, sex?: number): Vector {
    return this.once(['largest', byClass.serial, sex], () =>
      (sex === undefined ? byClass : byClass.blocks(this.ages.length)[sex]).largest(),
    );
  }

  /** The largest height of a gear's curves. */
  heightOf(gear: string): Vector {
    const heightOf = (curve: Ogive, sex: number): Vector =>
      'byAge' in curve || curveNamed(curve.curve)?.hasOwnHeight
        ? this.largestOf(this.selectivity(gear), sex)
        : this.vectorOf(curve.values.alpha ?? 1);
    return this.once(['height', gear], () =>
      concat(named(this.description.gears, gear).curves.map(heightOf)).largest(),
    );
  }

  private stepOf(gear: string): number {
    const { fisheries, series } = this.description;
    const surveyed = series.flatMap(({ sampling }) =>
      sampling.from === 'stock' && sampling.gear === gear ? sampling.moment : [],
    );
    return (fisheries.find((each) => each.gear === gear) ?? surveyed.at(0))?.step ?? 0;
  }

  private growthOf(sex: Sex, size: Size): { means: Vector; cv: Vector } {
    const { steps, tagging } = this.description;
    const growth = (size.tagged && sex.taggedGrowth) || sex.growth;
    const older = steps[size.step].growthYears - ((size.tagged && tagging?.growthDelayYears) || 0);
    const { measured } = growth;
    const means = measured
      ? constant((measured.byYear[size.year ?? NaN] ?? measured.usual)[size.step])
      : meanLengths(
          growth,
          this.ages.map((age) => age + older),
          this.vectorOf,
        );
    return { means, cv: lengthCvs(growth, means, this.vectorOf) };
  }

  private keyOf({ step, tagged, year }: Size): unknown {
    return [
      this.growthVaries ? [step, year] : this.description.steps[step].growthYears,
      tagged && this.tagsChangeGrowth,
    ];
  }

  private sizeKeyOf(ogives: readonly Ogive[], when: When): unknown {
    return ogives.some(isOfLength) && this.keyOf({ ...when, tagged: false });
  }

  private curves(ogives: readonly Ogive[], when: When, shift?: Vector): Vector {
    const { sexes, lognormalLengths } = this.description;
    const ofSex = (ogive: Ogive, sex: number): Vector => {
      const lengthsAt = (deviate: number): Vector => {
        const { means, cv } = this.growthOf(sexes[sex], { ...when, tagged: false });
        if (!lognormalLengths) return means.times(cv.times(deviate).plus(1));
        const [logMeans, sigma] = onLogScale(means, cv);
        return logMeans.plus(sigma.times(deviate)).exp();
      };
      return ogiveAt(ogive, { ages: this.ages, lengthsAt }, this.vectorOf, shift);
    };
    const vectors = ogives.map(ofSex);
    return concat(sexes.map((_, sex) => vectors[sex] ?? (isOfLength(ogives[0]) ? ofSex(ogives[0], sex) : vectors[0])));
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

/** The mean and standard deviation of the logarithm of a lognormal length. */
function onLogScale(means: Vector, cv: Vector): [Vector, Vector] {
  const variance = cv.squared().plus(1).log();
  return [means.log().minus(variance.times(0.5)), variance.sqrt()];
}
