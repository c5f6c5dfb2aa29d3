import seedrandom from 'seedrandom';
import { categorical } from '../../random/categorical.js';
import type { Random } from '../../random/philox.js';
import { zeros } from '../../statistics/vectors.js';
import { type Noise, dirichletFrom, lognormalsFrom } from '../noise.js';

/** A generator of its own for each list of names and numbers. */
export function seededRandom(...address: readonly (string | number)[]): Random {
  const generator = seedrandom(`isobath:${address.join(':')}`);
  return () => generator() || Number.MIN_VALUE;
}

/** As `seededRandom`, but it can be saved and taken up again. */
export function resumableRandom(address: readonly (string | number)[], saved?: unknown): [Random, save: () => unknown] {
  const generator = seedrandom(`isobath:${address.join(':')}`, { state: (saved ?? true) as true });
  return [() => generator() || Number.MIN_VALUE, () => generator.state()];
}

/** Samples drawn fish by fish. */
export function referenceNoise(seed: number): (replicate: number) => Noise {
  return (replicate) => {
    const scatter: Noise['scatter'] = (chances, counts, address) => {
      const random = seededRandom(seed, replicate, ...address);
      const totals = zeros(chances[0].length);
      chances.forEach((row, index) => {
        for (let fish = 0; fish < counts[index]; fish++) totals[categorical(random, row)]++;
      });
      return totals;
    };
    return {
      uniforms: (address) => seededRandom(seed, replicate, ...address),
      lognormals: (address) => lognormalsFrom(seededRandom(seed, replicate, ...address)),
      dirichlet: (weights, total, address) => dirichletFrom(seededRandom(seed, replicate, ...address), weights, total),
      multinomial: (weights, size, address) => scatter([weights], [size], address),
      scatter,
    };
  };
}
