// A year's movement from a few parameters, on the tape.
//
// The distance swum is log-logistic, whose tail is long. Its median falls where fish are crowded, as Agnew et al. (2006)
// found. Those that would swim past the farthest box land anywhere. The chance of each box is then weighted by how
// crowded it is and by the depth bands crossed to reach it.
import { Matrix } from '../../inference/tape/matrix.js';
import { type Vector, constant } from '../../inference/tape/vector.js';
import { shares } from '../../statistics/vectors.js';
import type { Reach } from './reach.js';

interface KernelParameter {
  readonly name: 'median_km' | 'spread' | 'slowing' | 'attraction' | 'band_change';
  readonly isLog: boolean;
  /** Of a normal prior, wide enough to matter only where the recaptures say nothing. */
  readonly mean: number;
  readonly sd: number;
}

export function kernelParameters({ usualWidthKm, bandOf }: Reach): KernelParameter[] {
  return [
    { name: 'median_km', isLog: true, mean: Math.log(usualWidthKm / 2), sd: 4 },
    { name: 'spread', isLog: true, mean: 0, sd: 1 },
    { name: 'slowing', isLog: false, mean: 0, sd: 1 },
    { name: 'attraction', isLog: false, mean: 0, sd: 1 },
    ...(bandOf ? [{ name: 'band_change', isLog: true, mean: -1, sd: 3 } as const] : []),
  ];
}

/** The chance of going from each box (the row) to each. `crowding` is the log of each box's fish over its size, about 0. */
export function kernelOf({ spans, sizes, bandOf }: Reach, point: Vector, crowding: Vector): Matrix {
  const [logMedian, logSpread, slowing, attraction, logBandChange] = point.blocks(1);
  const pairs = spans.flatMap((row, from) => row.map((span, to) => ({ from, to, span })));
  const [origins, destinations] = [pairs.map(({ from }) => from), pairs.map(({ to }) => to)];
  const byPair = (value: (pair: (typeof pairs)[number]) => number): Vector => constant(pairs.map(value));

  const steepness = logSpread.negated().exp();
  const logMedians = logMedian.minus(slowing.times(crowding));
  const centres = logMedians.times(steepness);
  const centreByPair = centres.gather(origins);
  const beyond = (km: Vector, centre: Vector): Vector => centre.minus(km.log().times(steepness)).logistic();
  const ending = beyond(
    byPair(({ span }) => span.nearKm),
    centreByPair,
  ).minus(
    beyond(
      byPair(({ span }) => span.farKm),
      centreByPair,
    ),
  );
  const pastAll = beyond(constant(spans.map((row) => Math.max(...row.map(({ farKm }) => farKm)))), centres);
  const anywhere = shares(sizes);
  let weights = ending
    .times(byPair(({ span }) => span.share))
    .plus(pastAll.gather(origins).times(byPair(({ to }) => anywhere[to])))
    .times(attraction.times(crowding).exp().gather(destinations));
  if (bandOf)
    weights = weights.times(logBandChange.times(byPair(({ from, to }) => Math.abs(bandOf[to] - bandOf[from]))).exp());

  const boxes = sizes.length;
  const totals = Matrix.ofRows([sizes.map(() => 1)]).times(weights);
  return new Matrix(weights.times(totals.into(1).gather(origins)), boxes, boxes);
}
