// A fit that starts from that of an earlier assessment, which had fewer years and so fewer parameters.
import type { Minimum } from '../../inference/minimise.js';
import { clamp } from '../../statistics/scalars.js';
import { startingPoint } from './fit.js';
import type { Model } from './model.js';
import { startingMetric } from './starting-metric.js';

export interface EarlierFit extends Pick<Minimum, 'point' | 'hessian'> {
  readonly names: readonly string[];
}

/** Parameters that are new start as they would in any fit. */
export function warmStart(model: Model, earlier: EarlierFit): { start: number[]; metric: Minimum['hessian'] } {
  const { names, bounds, list } = model.parameters;
  const places = names.map((name) => earlier.names.indexOf(name));
  const isDescribed = list.every(({ start }, index) => places[index] >= 0 || typeof start === 'number');
  const usual = isDescribed
    ? list.map(({ start }, index) => model.parameters.coordinateOf(index, Number(start)))
    : startingPoint(model);
  const metric = startingMetric(model);
  places.forEach((row, i) =>
    places.forEach((column, j) => row >= 0 && column >= 0 && (metric[i][j] = earlier.hessian[row][column])),
  );
  return {
    start: places.map((place, index) =>
      clamp(earlier.point[place] ?? usual[index], bounds.lower[index], bounds.upper[index]),
    ),
    metric,
  };
}
