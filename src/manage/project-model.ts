import type { Model, Point } from '../estimate/integrated/model.js';
import { tabulate } from '../statistics/vectors.js';
import { stockReader } from './fitted-stock.js';
import type { ProjectionOptions } from './options.js';
import { type Projection, project } from './projection.js';

/**
 * A function that projects the model from one fitted point, or from a posterior's draws. Options that do not suit the
 * model are refused here, so make it before any long sampling.
 */
export function projector(model: Model, options: ProjectionOptions): (points: readonly Point[]) => Projection {
  const read = stockReader(model, options);
  return (points) => {
    const used = Math.min(points.length, options.simulations);
    const stocks = tabulate(used, (index) => read(points[Math.floor((index * points.length) / used)]));
    return project(stocks, model.description.years[1], options);
  };
}
