import type { Bounds } from '../../../inference/objective.js';
import { type Vector, constant, parameters, sumOf } from '../../../inference/tape/vector.js';
import type { Formula, Parameter, Value } from '../description.js';
import { type Term, priorTerms } from './terms.js';
import { logSlope, slopeOf, transformed } from './transformations.js';

/** The estimated parameters. A point holds their coordinates: each one's value, or the logarithm of it. */
export class Parameters {
  readonly names: readonly string[];
  readonly coordinates: Vector;
  readonly bounds: Bounds;
  private readonly vectors: Map<string, Vector>;

  constructor(
    readonly list: readonly Parameter[],
    private readonly formulas: Readonly<Record<string, Formula>> = {},
  ) {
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
    if (typeof value === 'string' && !this.vectors.has(value) && Object.hasOwn(this.formulas, value))
      this.define(value, this.evaluated(this.formulas[value]));
    const vector = typeof value === 'number' ? constant(value) : this.vectors.get(value);
    if (!vector) throw new RangeError(`There is no parameter called ${value}`);
    return vector;
  };

  /** Names something that the model works out, so that priors can refer to it. */
  define(name: string, vector: Vector): void {
    this.vectors.set(name, vector);
  }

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
    const jacobians: Term[] = [];
    const subjects = this.list.map(({ name, prior, priorOf, transformation }, index) => {
      const value = priorOf === 'log' ? this.coordinates.at(index) : this.vectorOf(name);
      if (transformation && !transformation.priorOfValue)
        return { name, prior, value: transformed(transformation, value) };
      if (transformation)
        jacobians.push({ name: `jacobian.${name}`, kind: 'jacobian', value: logSlope(transformation, value) });
      return { name, prior, value };
    });
    return [...priorTerms(subjects), ...jacobians];
  }

  /** The log of the factor that turns the objective's density into one of the coordinates. `gradient` loses its slope. */
  logJacobian(point: ArrayLike<number>, gradient?: { [index: number]: number }): number {
    let total = 0;
    this.list.forEach(({ scale, priorOf, transformation }, index) => {
      if (scale === 'log' && !priorOf) {
        total += point[index];
        if (gradient) gradient[index] -= 1;
      }
      if (!transformation) return;
      const value = scale === 'log' ? Math.exp(point[index]) : point[index];
      for (const [root, power] of slopeOf(transformation).factors) {
        total += power * Math.log(Math.abs(value - root));
        if (gradient) gradient[index] -= (power / (value - root)) * (scale === 'log' ? value : 1);
      }
    });
    return total;
  }

  private evaluated({ operation, operands }: Formula): Vector {
    const vectors = operands.map(this.vectorOf);
    if (operation === 'sum') return sumOf(vectors);
    if (operation === 'product') return vectors.reduce((product, each) => product.times(each));
    return operation === 'exp' ? vectors[0].exp() : vectors[0].pow(vectors[1]);
  }
}
