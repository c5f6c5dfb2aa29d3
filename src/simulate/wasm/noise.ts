import { aliasTables } from '../../random/alias.js';
import { byteTables } from '../../random/byte-tables.js';
import { randomAt } from '../../random/philox.js';
import { sum, zeros } from '../../statistics/vectors.js';
import { type Address, type Chances, type Noise, dirichletFrom, lognormalsFrom } from '../noise.js';
import { Kernels, SPARE_WORDS } from './kernels.js';

const WORD_BYTES = Uint32Array.BYTES_PER_ELEMENT;
const BLOCK_BYTES = 4 * WORD_BYTES;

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

/** Where the `ByteTables` of some chances lie. */
type Tables = Readonly<Record<'lastBytes' | 'columns' | 'alias', number>>;

/** Large samples, drawn in WASM. */
class Sampler {
  private readonly kernels = new Kernels();
  private readonly tables = new WeakMap<Chances, Tables>();
  /** Working memory, which moves to a larger place when it is outgrown, and a view of all memory. */
  private space = { address: 0, words: 0 };
  private memory: Uint32Array = new Uint32Array();

  constructor(private readonly seed: number) {}

  multinomial(weights: readonly number[], size: number, replicate: number, [stream, year, part]: Address): number[] {
    const columns = weights.length;
    const { totals, rows, rest: table } = this.load([size], columns, 2 * columns + size);
    const words = table + 2 * columns * WORD_BYTES;
    this.memory.set(aliasTables([weights]), table / WORD_BYTES);
    this.kernels.run.philox(words, size, this.seed, replicate, 0, part, year, stream);
    this.kernels.run.scatter(totals, rows, 1, 1, table, columns, words);
    return this.read(totals, columns);
  }

  scatter(chances: Chances, counts: ArrayLike<number>, replicate: number, [stream, year, part]: Address): number[] {
    const [fish, columns, tables] = [sum(counts), chances[0].length, this.tablesOf(chances)];
    const { totals, rows, rest: words } = this.load(counts, columns, fish);
    const { run } = this.kernels;
    const blocks = Math.ceil(fish / BLOCK_BYTES);
    run.philox(words, Math.ceil(fish / WORD_BYTES), this.seed, replicate, 0, part, year, stream);
    const undecided = run.scatterByBytes(totals, rows, counts.length, 1, tables.lastBytes, tables.columns, words);
    run.philox(words, undecided, this.seed, replicate, blocks, part, year, stream);
    run.scatter(totals, rows, counts.length, 1, tables.alias, columns, words);
    return this.read(totals, columns);
  }

  private tablesOf(chances: Chances): Tables {
    let tables = this.tables.get(chances);
    if (!tables) {
      const { lastBytes, columns, alias } = byteTables(chances);
      const store = (values: Uint32Array): number => this.kernels.store(values);
      this.tables.set(
        chances,
        (tables = { lastBytes: store(lastBytes), columns: store(columns), alias: store(alias) }),
      );
      this.memory = this.kernels.allWords();
    }
    return tables;
  }

  /** The addresses of `columns` zeros, of a copy of `counts`, and of room for `more` words. */
  private load(counts: ArrayLike<number>, columns: number, more: number): Record<'totals' | 'rows' | 'rest', number> {
    const words = columns + counts.length + more + SPARE_WORDS;
    if (this.space.words < words) {
      this.space = { address: this.kernels.reserve(2 * words * WORD_BYTES), words: 2 * words };
      this.memory = this.kernels.allWords();
    }
    const { memory, space } = this;
    let at = space.address / WORD_BYTES;
    for (let column = 0; column < columns; column++) memory[at++] = 0;
    for (let row = 0; row < counts.length; row++) memory[at++] = counts[row];
    return { totals: space.address, rows: space.address + columns * WORD_BYTES, rest: at * WORD_BYTES };
  }

  private read(address: number, length: number): number[] {
    const list = zeros(length);
    for (let index = 0; index < length; index++) list[index] = this.memory[address / WORD_BYTES + index];
    return list;
  }
}
