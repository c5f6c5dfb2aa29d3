import type { Tape } from '../../../inference/tape/tape.js';
import { type Vector, data } from '../../../inference/tape/vector.js';
import type { ByYear, Observations } from '../../../observations/observations.js';
import type { Weights } from '../description.js';

/** What can change without recording the model again. */
export interface Inputs {
  readonly observations: Observations;
  readonly weights: Weights;
  /** Multiplies the chance of recapture, by release year and then recapture year; 1 where absent. */
  readonly recaptureMultipliers?: ByYear<ByYear<number | undefined>>;
}

/** The model's data vectors, each with the way to fill it. */
export class DataVectors {
  private readonly dataVectors: [Vector, (inputs: Inputs) => ArrayLike<number>][] = [];

  add(length: number, read: (inputs: Inputs) => ArrayLike<number>): Vector {
    const vector = data(length);
    this.dataVectors.push([vector, read]);
    return vector;
  }

  /** A vector of `width` numbers for each item. One number stands for a whole row. */
  rows<Item>(
    items: readonly Item[],
    width: number,
    read: (item: Item, inputs: Inputs) => ArrayLike<number> | number,
  ): Vector {
    const values = new Float64Array(items.length * width);
    return this.add(values.length, (inputs) => {
      items.forEach((item, index) => {
        const row = read(item, inputs);
        const start = index * width;
        if (typeof row === 'number') for (let cell = 0; cell < width; cell++) values[start + cell] = row;
        else if (row.length === width) for (let cell = 0; cell < width; cell++) values[start + cell] = row[cell];
        else throw new RangeError(`A row of the observations has ${row.length} values, where ${width} belong`);
      });
      return values;
    });
  }

  load(tape: Tape, inputs: Inputs): void {
    for (const [vector, read] of this.dataVectors) tape.set(vector, read(inputs));
  }
}

export function named<Item extends { readonly name: string }>(items: readonly Item[] | undefined, name: string): Item {
  const item = items?.find((candidate) => candidate.name === name);
  if (!item) throw new RangeError(`The model refers to "${name}", which is not there`);
  return item;
}
