import { aliasTables } from '../../random/alias.js';
import { randomAt } from '../../random/philox.js';
import { listOf, sum } from '../../statistics/vectors.js';
import { type Address, type Chances, type Noise, dirichletFrom, lognormalsFrom } from '../noise.js';
import { Kernels, SPARE_WORDS } from './kernels.js';

const WORD_BYTES = Uint32Array.BYTES_PER_ELEMENT;

/** Each replicate's noise, from Philox. Both fast backends use it. */
export function philoxNoise(seed: number): (replicate: number) => Noise {
  let sampler: Sampler | undefined;
  return (replicate) => ({
    uniforms: (address) => randomAt(seed, replicate, ...address),
    lognormals: (address) => lognormalsFrom(randomAt(seed, replicate, ...address)),
    dirichlet: (weights, total, address) => dirichletFrom(randomAt(seed, replicate, ...address), weights, total),
    multinomial: (weights, size, address) =>
      (sampler ??= new Sampler(seed)).multinomial(weights, size, replicate, address),
    scatter: (chances, counts, address) => (sampler ??= new Sampler(seed)).scatter(chances, counts, replicate, address),
  });
}

/** Large samples, drawn in WASM. */
class Sampler {
  private readonly kernels = new Kernels();
  private readonly tables = new WeakMap<Chances, number>();
  private readonly spaces = new Map<string, { address: number; words: number }>();

  constructor(private readonly seed: number) {}

  multinomial(weights: readonly number[], size: number, replicate: number, address: Address): number[] {
    const table = this.space('table', 2 * weights.length);
    this.kernels.write(table, aliasTables([weights]));
    return this.draw(table, weights.length, [size], replicate, address);
  }

  scatter(chances: Chances, counts: ArrayLike<number>, replicate: number, address: Address): number[] {
    let table = this.tables.get(chances);
    if (table === undefined) this.tables.set(chances, (table = this.kernels.store(aliasTables(chances))));
    return this.draw(table, chances[0].length, counts, replicate, address);
  }

  private draw(
    table: number,
    columns: number,
    counts: ArrayLike<number>,
    replicate: number,
    [stream, year, part]: Address,
  ): number[] {
    const { kernels } = this;
    const fish = sum(counts);
    const words = this.space('words', fish + SPARE_WORDS);
    const rows = this.space('rows', counts.length);
    const totals = this.space('totals', columns);
    kernels.words(rows, counts.length).set(counts);
    const result = kernels.words(totals, columns).fill(0);
    kernels.run.philox(words, fish, this.seed, replicate, 0, part, year, stream);
    kernels.run.scatter(totals, rows, counts.length, 1, table, columns, words);
    return listOf(result);
  }

  /** Working memory, which moves to a larger place when it is outgrown. */
  private space(name: string, words: number): number {
    let space = this.spaces.get(name);
    if (!space || space.words < words) {
      this.spaces.set(name, (space = { address: this.kernels.reserve(2 * words * WORD_BYTES), words: 2 * words }));
    }
    return space.address;
  }
}
