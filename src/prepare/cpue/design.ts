// A linear model's columns, as R's lm makes them with treatment contrasts.
import { tabulate } from '../../statistics/vectors.js';
import { insufficient } from '../estimation.js';

/** One factor, or the two of an interaction. */
export type Term = readonly string[];
/** The index of a level of each factor. */
export type Cell = Readonly<Record<string, number>>;

const MOST_COEFFICIENTS = 1500;
const MOST_FACTORS = 20;

/** The terms of a formula such as `vessel + year * area + year:month`: main effects first, and always included. */
export function termsOf(formula: string): Term[] {
  const bare = formula.replace(/^.*~/, '').replace(/(?:as\.)?factor\(([^()]*)\)/g, '$1');
  if (/[()|^]/.test(bare))
    insufficient(`the terms "${formula}" cannot be fitted`, 'Use plain column names: each is a factor');
  const written = bare.split('+').map((term) => [...new Set(term.split(/[*:]/).map((name) => name.trim()))]);
  const factors = [...new Set(written.flat())];
  if (written.some((term) => term.includes('') || term.length > 2) || factors.length > MOST_FACTORS) {
    insufficient(
      `the terms "${formula}" cannot be fitted`,
      `Join up to ${MOST_FACTORS} factors and pairs with +, as in "year + vessel + year:area"`,
    );
  }
  if (!factors.includes('year')) insufficient('the terms do not include year', 'Add it');
  const pairs = written
    .filter((term) => term.length === 2)
    .map((term) => factors.filter((factor) => term.includes(factor)));
  return [...factors.map((factor) => [factor]), ...new Map(pairs.map((pair) => [pair.join(':'), pair])).values()];
}

export class Design {
  /** Of the coefficients, as R gives them. */
  readonly names = ['(Intercept)'];
  private readonly firstColumns = new Map<Term, number>();

  constructor(
    readonly terms: readonly Term[],
    /** By factor. The first level is the reference. */
    readonly levels: Readonly<Record<string, readonly string[]>>,
  ) {
    for (const term of terms) {
      const [first, second] = term.map((factor) => levels[factor].slice(1).map((level) => factor + level));
      if (this.names.length + first.length * (second?.length ?? 1) > MOST_COEFFICIENTS) {
        insufficient(
          `the term ${term.join(':')} takes the model past the limit of ${MOST_COEFFICIENTS} coefficients`,
          'Drop it, or group its levels',
        );
      }
      this.firstColumns.set(term, this.names.length);
      this.names.push(...(second ? second.flatMap((b) => first.map((a) => `${a}:${b}`)) : first));
    }
  }

  /** The columns of `terms` that are 1 in this cell. */
  columns(cell: Cell, terms: readonly Term[] = this.terms): number[] {
    return terms.flatMap((term) => {
      const [a, b = 1] = term.map((factor) => cell[factor]);
      const start = this.firstColumns.get(term) as number;
      return a === 0 || b === 0 ? [] : [start + (b - 1) * (this.levels[term[0]].length - 1) + a - 1];
    });
  }

  /** Every combination of the levels of `factors`. */
  cells(factors: readonly string[]): Cell[] {
    return factors.reduce<Cell[]>(
      (cells, factor) =>
        cells.flatMap((cell) => tabulate(this.levels[factor].length, (level) => ({ ...cell, [factor]: level }))),
      [{}],
    );
  }
}
