// Interactions that the data cannot estimate, filled by linear interpolation (Brandão et al. 2002, Appendix 1).
//
// All least-squares fits differ only in such terms. The one whose interactions change least from each year (or month) to
// the next has every missing one on the line between its neighbours, or level with the last at either end. Measuring an
// interaction from its mean over the other factor keeps this from depending on which level is the reference.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { dot, mean, sumOver, tabulate, zeros } from '../../statistics/vectors.js';
import type { Design, Term } from './design.js';
import type { LinearFit } from './least-squares.js';

interface Filled {
  readonly coefficients: readonly number[];
  /** For a function of the filled coefficients with these slopes, its slopes in the estimated ones. */
  slopesInFit(slopes: readonly number[]): number[];
  /** Whether such a function is still arbitrary, as when a vessel fished in one year only and was alone then. */
  isArbitrary(slopes: readonly number[]): boolean;
}

const ORDERED = ['year', 'month'];
const NEGLIGIBLE = 1e-7;

export function fillEmptyCells(design: Design, { coefficients, nullSpace }: LinearFit): Filled {
  if (nullSpace.length === 0) return { coefficients, slopesInFit: (slopes) => [...slopes], isArbitrary: () => false };
  const roughness = (values: readonly number[]): number[] =>
    design.terms.flatMap((term) => (term.length === 2 ? changesOf(design, term, values) : []));
  const ofNull = nullSpace.map(roughness);
  const normal = new SingularValueDecomposition(new Matrix(ofNull.map((a) => ofNull.map((b) => dot(a, b)))));
  const directions = normal.leftSingularVectors.transpose().to2DArray();
  const isSmoothed = normal.diagonal.map((value) => value > NEGLIGIBLE);
  const combine = (weights: readonly number[], rows: readonly (readonly number[])[], size: number): number[] =>
    tabulate(size, (column) => weights.reduce((total, weight, row) => total + weight * rows[row][column], 0));
  const solve = (right: readonly number[]): number[] =>
    combine(
      directions.map((direction, at) => (isSmoothed[at] ? dot(direction, right) / normal.diagonal[at] : 0)),
      directions,
      right.length,
    );

  // How far to move along each null direction, for a unit of each coefficient.
  const size = coefficients.length;
  const pulls = tabulate(size, (column) => {
    const own = roughness(zeros(size).with(column, 1));
    return ofNull.map((changes) => dot(changes, own));
  });
  const shift = combine(solve(combine(coefficients, pulls, nullSpace.length)), nullSpace, size);
  const alongNull = (slopes: readonly number[]): number[] => nullSpace.map((direction) => dot(direction, slopes));
  return {
    coefficients: coefficients.map((value, column) => value - shift[column]),
    slopesInFit(slopes) {
      const weights = solve(alongNull(slopes));
      return slopes.map((slope, column) => slope - dot(weights, pulls[column]));
    },
    isArbitrary(slopes) {
      const along = alongNull(slopes);
      return directions.some((direction, at) => !isSmoothed[at] && Math.abs(dot(direction, along)) > NEGLIGIBLE);
    },
  };
}

/** An interaction's changes along its ordered factor. With none, its sizes, so that a missing one is set to zero. */
function changesOf(design: Design, term: Term, values: readonly number[]): number[] {
  const along = ORDERED.find((factor) => term.includes(factor));
  const [first, second] = along === term[1] ? [term[1], term[0]] : term;
  const centred = (row: readonly number[]): number[] => {
    const centre = mean(row);
    return row.map((value) => value - centre);
  };
  const effects = design.levels[first].map((_, a) =>
    centred(
      design.levels[second].map((_, b) =>
        sumOver(design.columns({ [first]: a, [second]: b }, [term]), (column) => values[column]),
      ),
    ),
  );
  if (!along) return effects[0].flatMap((_, b) => centred(effects.map((row) => row[b])));
  const times = design.levels[first].map(Number);
  return effects
    .slice(1)
    .flatMap((row, a) => row.map((effect, b) => (effect - effects[a][b]) / Math.sqrt(times[a + 1] - times[a] || 1)));
}
