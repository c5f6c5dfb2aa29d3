// From an operating model's habitat to the `area` and `movement` sections that src/assess/habitat.ts reads.
import type { EstimatorChoice } from '../../methods/choices.js';
import type { HabitatAssumptions } from '../../observations/assumptions.js';
import { toCsv } from '../shared/csv.js';

export function needsHabitat(estimators: readonly EstimatorChoice[]): boolean {
  return estimators.some(({ method, options }) => method === 'overlap' || Boolean(options.spatial_correction));
}

/** Boxes are numbered from 1, as in the observations' files. CPUE and weight are placeholders: no estimator reads them. */
export function habitatSettings(habitat: HabitatAssumptions): { sections: object; files: Record<string, string> } {
  const { areasKm2, widthsKm, neighbours, distances, movement } = habitat;
  // A file gives the spread as a multiple of a meanlog that is at least 0.
  const lognormal = distances?.every(({ meanlog, sdlog }) => meanlog > 0 && meanlog <= 12 && sdlog <= 3 * meanlog);
  const boxes = areasKm2.map((area_km2, box) => ({
    box: box + 1,
    area_km2,
    width_km: widthsKm[box],
    cpue_t_per_1000_hooks: 1,
    mean_weight_t: 0.01,
    ...(distances &&
      lognormal && { move_meanlog: distances[box].meanlog, move_cv: distances[box].sdlog / distances[box].meanlog }),
  }));
  const junctions = neighbours.flatMap((linked, from) =>
    linked.filter((to) => to > from + 1).map((to) => [from + 1, to + 1]),
  );
  const area = { boxes: 'area.csv', junctions };
  const files = { 'area.csv': toCsv(Object.keys(boxes[0]), boxes) };
  if (lognormal) return { sections: { area, movement: { model: 'lognormal' } }, files };
  const moves = movement.flatMap((row, from) =>
    row.flatMap((probability, to) => (probability > 0 ? { from: from + 1, to: to + 1, probability } : [])),
  );
  return {
    sections: { area, movement: { model: 'matrix', matrix: 'movement.csv' } },
    files: { ...files, 'movement.csv': toCsv(['from', 'to', 'probability'], moves) },
  };
}
