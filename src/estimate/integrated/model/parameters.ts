import type { Bounds } from '../../../inference/objective.js';
import { type Vector, constant, parameters } from '../../../inference/tape/vector.js';
import type { Parameter, Value } from '../description.js';
import { type Term, priorTerms } from './terms.js';

/** The estimated parameters. A point holds their coordinates: each one's value, or the logarithm of it. */
export class Parameters {
  readonly names: readonly string[];
  readonly coordinates: Vector;
  readonly bounds: Bounds;
  private readonly vectors: ReadonlyMap<string, Vector>;

  constructor(readonly list: readonly Parameter[]) {
    this.names = list.map(({ name }) => name);
    this.coordinates = parameters(list.length);
    this.bounds = {
      lower: list.map(({ lower }, index) => this.coordinateOf(index, lower)),
      upper: list.map(({ upper }, index) => this.coordinateOf(index, upper)),
    };
    this.vectors = new Map(
      list.map(({ name, scale }, index) => [
        name,
        scale === 'log' ? this.coordinates.at(index).exp() : this.coordinates.at(index),
      ]),
    );
  }

  readonly vectorOf = (value: Value): Vector => {
    const vector = typeof value === 'number' ? constant(value) : this.vectors.get(value);
    if (!vector) throw new RangeError(`There is no parameter called ${value}`);
    return vector;
  };

  coordinateOf(index: number, value: number): number {
    return this.list[index].scale === 'log' ? Math.log(value) : value;
  }

  /** The parameters' values at a point. */
  valuesAt(point: ArrayLike<number>): number[] {
    return this.list.map(({ scale }, index) => (scale === 'log' ? Math.exp(point[index]) : point[index]));
  }

  /** The bounds, with some parameters fixed at the values given by name. */
  fixing(values: Readonly<Record<string, number>>): Bounds {
    const fix = (bound: number, index: number): number =>
      Object.hasOwn(values, this.names[index]) ? this.coordinateOf(index, values[this.names[index]]) : bound;
    return { lower: Array.from(this.bounds.lower, fix), upper: Array.from(this.bounds.upper, fix) };
  }

  priors(): Term[] {
    const subjects = this.list.map(({ name, prior, priorOf }, index) => {
      return { name, prior, value: priorOf === 'log' ? this.coordinates.at(index) : this.vectorOf(name) };
    });
    return priorTerms(subjects);
  }
}
