import type { Objective } from '../../inference/objective.js';
import { Tape } from '../../inference/tape/tape.js';
import { type Vector, concat } from '../../inference/tape/vector.js';
import { sum } from '../../statistics/vectors.js';
import type { Target } from '../estimator.js';
import type { Description, ModelAndData } from './description.js';
import type { RecordedSeries } from './likelihood/series.js';
import type { Inputs } from './model/inputs.js';
import type { Parameters } from './model/parameters.js';
import { type Recorded, recordModel } from './model/record.js';
import type { TermKind } from './model/terms.js';

/** Each parameter's coordinate, in the order of `Description.parameters`. */
export type Point = ArrayLike<number>;

/** A series beside the model's values for it, by year and then column. */
export interface SeriesFit extends Pick<RecordedSeries, 'name' | 'kind' | 'years' | 'columns'> {
  readonly observed: number[][];
  readonly expected: number[][];
  readonly precision: number[][];
  /** Each year's part of the objective. */
  readonly terms: number[];
}

/** The integrated model, recorded once. What it gives depends only on the point and on the inputs last loaded. */
export class Model {
  readonly description: Description;
  readonly parameters: Parameters;
  /** Minus the log of the posterior density of the parameters' values: what a fit minimises. */
  readonly objective: Objective;
  /** The model's vectors, for `reader`. */
  readonly recorded: Recorded;
  private readonly tape: Tape;
  private loaded: Inputs;
  private readTerms?: (point: Point) => number[][];
  private readSeries?: ((point: Point) => number[][])[];

  constructor(assessment: ModelAndData) {
    this.description = assessment.description;
    this.recorded = recordModel(assessment);
    this.parameters = this.recorded.parameters;
    this.objective = this.tape = new Tape(this.parameters.coordinates, this.recorded.objective);
    this.loaded = { observations: assessment.observations, weights: this.description.weights };
    this.load({});
  }

  get inputs(): Inputs {
    return this.loaded;
  }

  /** Swaps some of the inputs and keeps the rest. New observations must have the shape of the first. */
  load(inputs: Partial<Inputs>): void {
    this.loaded = { ...this.loaded, ...inputs };
    this.recorded.dataVectors.load(this.tape, this.loaded);
  }

  /** The objective as a density of the coordinates, for samplers: it gains the Jacobian of each logarithm. */
  get posterior(): Objective {
    return {
      value: (point) => this.tape.value(point) - this.parameters.logJacobian(point),
      gradient: (point, gradient) => this.tape.gradient(point, gradient) - this.parameters.logJacobian(point, gradient),
    };
  }

  /** A function that gives some of the recorded vectors at any point. Make it once and call it often. */
  reader(vectors: readonly Vector[]): (point: Point) => number[][] {
    const all = concat(vectors);
    return (point) => {
      const values = this.tape.read(all, point);
      let end = 0;
      return vectors.map(({ length }) => Array.from(values.subarray(end, (end += length))));
    };
  }

  /** Every derived quantity that there is: b0, r0, and by year ssb, status, vulnerable_biomass and others. */
  get targets(): Target[] {
    return this.recorded.derived.map(({ quantity, year }) => ({ quantity, year }));
  }

  /** A function that gives some of the `targets` at any point. Make it once and call it often. */
  quantities(targets: readonly Target[]): (point: Point) => Float64Array {
    const all = concat(
      targets.map(({ quantity, year }) => {
        const found = this.recorded.derived.find((each) => each.quantity === quantity && each.year === year);
        if (!found) throw new RangeError(`The model has no ${quantity} for the year ${year}`);
        return found.value;
      }),
    );
    return (point) => this.tape.read(all, point);
  }

  /** The objective by term. Uniform priors, which add nothing, are left out. */
  terms(point: Point): { name: string; kind: TermKind; value: number }[] {
    const values = this.termValues(point);
    const byName = new Map<string, { name: string; kind: TermKind; value: number }>();
    this.recorded.terms.forEach(({ name, kind }, index) => {
      byName.set(name, { name, kind, value: (byName.get(name)?.value ?? 0) + values[index][0] });
    });
    return [...byName.values()];
  }

  /** The part of the objective that comes from log-uniform priors. */
  logUniformPriors(point: Point): number {
    const values = this.termValues(point);
    return sum(this.recorded.terms.map(({ isLogUniform }, index) => (isLogUniform ? values[index][0] : 0)));
  }

  private termValues(point: Point): number[][] {
    return (this.readTerms ??= this.reader(this.recorded.terms.map(({ value }) => value)))(point);
  }

  fits(point: Point): SeriesFit[] {
    const { series } = this.recorded;
    const readers = (this.readSeries ??= series.map((each) =>
      this.reader([each.observed, each.expected, each.precision, ...each.parts]),
    ));
    return series.map(({ name, kind, years, columns }, index) => {
      const byYear = (cells: number[]): number[][] =>
        years.map((_, row) =>
          cells.slice((row * cells.length) / years.length, ((row + 1) * cells.length) / years.length),
        );
      const [observed, expected, precision, ...parts] = readers[index](point).map(byYear);
      const terms = years.map((_, row) => sum(parts.flatMap((part) => part[row])));
      return { name, kind, years, columns, observed, expected, precision, terms };
    });
  }
}
