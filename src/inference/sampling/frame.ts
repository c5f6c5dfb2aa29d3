import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot, tabulate } from '../../statistics/vectors.js';
import type { LogDensity } from './density.js';

/**
 * A normal approximation, as the coordinates z in which it is standard: u = centre + factor·z. Sampling z with a unit
 * metric is the same as sampling u with the dense metric whose inverse is factor·factorᵀ.
 */
export interface Frame {
  readonly centre: readonly number[];
  readonly factor: readonly (readonly number[])[];
}

/** A point in a frame's coordinates, with the log density and its gradient there. */
export interface Visit {
  readonly position: Float64Array;
  readonly gradient: Float64Array;
  readonly logDensity: number;
}

/** In refitting a frame, the old one counts for this many draws. */
const PRIOR_DRAWS = 5;

export function fromFrame({ centre, factor }: Frame, position: ArrayLike<number>): Float64Array {
  const point = new Float64Array(centre.length);
  for (let row = 0; row < point.length; row++) point[row] = centre[row] + dot(factor[row], position);
  return point;
}

/** The density as a function of the frame's coordinates. */
export function visitor(logDensity: LogDensity, frame: Frame): (position: Float64Array) => Visit {
  const columns = tabulate(frame.centre.length, (column) => frame.factor.map((row) => row[column]));
  const outerGradient = new Float64Array(columns.length);
  return (position) => ({
    position,
    logDensity: logDensity(fromFrame(frame, position), outerGradient),
    gradient: position.map((_, column) => dot(columns[column], outerGradient)),
  });
}

/**
 * A frame that suits `visits` better, centred on the last of them. With A the covariance of the positions and B that
 * of the gradients, the new covariance Σ solves Σ·B·Σ = A. Both A and B⁻¹ estimate it, and for a normal density their
 * errors cancel, so that far fewer draws are needed than by A alone.
 */
export function refitFrame(frame: Frame, visits: readonly Visit[]): Frame {
  const positions = shrunkCovariance(visits.map(({ position }) => position));
  const gradients = shrunkCovariance(visits.map(({ gradient }) => gradient));
  const root = mapEigenvalues(gradients, Math.sqrt);
  const middle = mapEigenvalues(root.mmul(positions).mmul(root), (value) => value ** 0.25);
  const change = mapEigenvalues(gradients, (value) => value ** -0.5).mmul(middle);
  return {
    centre: [...fromFrame(frame, visits[visits.length - 1].position)],
    factor: new Matrix(frame.factor as number[][]).mmul(change).to2DArray(),
  };
}

/** The symmetric matrix with the same eigenvectors, and each eigenvalue changed. */
export function mapEigenvalues(symmetric: Matrix, change: (eigenvalue: number) => number): Matrix {
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return eigenvectorMatrix.clone().mulRowVector(realEigenvalues.map(change)).mmul(eigenvectorMatrix.transpose());
}

function shrunkCovariance(rows: readonly Float64Array[]): Matrix {
  const centred = new Matrix(rows.map((row) => [...row])).center('column');
  const prior = Matrix.eye(centred.columns, centred.columns, PRIOR_DRAWS);
  return centred
    .transpose()
    .mmul(centred)
    .add(prior)
    .div(rows.length - 1 + PRIOR_DRAWS);
}
