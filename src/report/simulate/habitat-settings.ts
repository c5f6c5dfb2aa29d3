// From an operating model's habitat to the `area` and `movement` sections that src/assess/habitat.ts reads.
import { estimatesMovement } from '../../estimate/overlap/options.js';
import { neighboursOf } from '../../habitat/centres.js';
import type { EstimatorChoice } from '../../methods/choices.js';
import type { HabitatAssumptions } from '../../observations/assumptions.js';
import { toCsv } from '../shared/csv.js';

interface Written {
  readonly sections: object;
  readonly files: Record<string, string>;
}

/**
 * Boxes are numbered from 1, as in the observations' files; those with depth bands keep their names. The movement is
 * written only if one of the estimators assumes it.
 */
export function habitatSettings(habitat: HabitatAssumptions, estimators: readonly EstimatorChoice[]): Written {
  const { areasKm2, widthsKm, centres, bands, names = [], distances, movement } = habitat;
  const isAssumed = estimators.some(
    ({ method, options }) => (method === 'overlap' || options.spatial_correction) && !estimatesMovement(options),
  );
  // A file gives the spread as a multiple of a meanlog that is at least 0.
  const lognormal =
    isAssumed &&
    !bands &&
    distances?.every(({ meanlog, sdlog }) => meanlog > 0 && meanlog <= 12 && sdlog <= 3 * meanlog);
  const [x, y] = centres?.unit === 'km' ? ['x_km', 'y_km'] : ['longitude', 'latitude'];
  const boxes = areasKm2.map((area_km2, box) => {
    const band = bands?.names[bands.bandOf[box]];
    return {
      box: band === undefined ? box + 1 : names[box].slice(0, -band.length - 1),
      ...(band !== undefined && { band }),
      area_km2,
      ...(widthsKm[box] > 0 && { width_km: widthsKm[box] }),
      ...(centres && { [x]: centres.x[box], [y]: centres.y[box] }),
      ...(distances &&
        lognormal && { move_meanlog: distances[box].meanlog, move_cv: distances[box].sdlog / distances[box].meanlog }),
    };
  });
  const links = linkSettings(habitat, (section) => boxes[bands?.sectionOf.indexOf(section) ?? section].box);
  const area = { boxes: 'area.csv', ...links.sections };
  const files = { 'area.csv': toCsv(Object.keys(boxes[0]), boxes), ...links.files };
  if (!isAssumed) return { sections: { area }, files };
  if (lognormal) return { sections: { area, movement: { model: 'lognormal' } }, files };
  const nameOf = (box: number): string | number => (bands ? names[box] : box + 1);
  const moves = movement.flatMap((row, from) =>
    row.flatMap((probability, to) => (probability > 0 ? { from: nameOf(from), to: nameOf(to), probability } : [])),
  );
  return {
    sections: { area, movement: { model: 'matrix', matrix: 'movement.csv' } },
    files: { ...files, 'movement.csv': toCsv(['from', 'to', 'probability'], moves) },
  };
}

/** The links that the layout does not imply. */
function linkSettings(habitat: HabitatAssumptions, nameOf: (section: number) => string | number): Written {
  const { layout, neighbours, centres, linksKm } = habitat.bands?.contour ?? habitat;
  const links = neighbours.flatMap((linked, from) =>
    linked.flatMap((to, at) => (to > from ? { from, to, km: linksKm?.[from][at] } : [])),
  );
  if (linksKm) {
    const rows = links.map(({ from, to, km }) => ({ from: nameOf(from), to: nameOf(to), distance_km: km }));
    return {
      sections: { layout, links: 'links.csv' },
      files: { 'links.csv': toCsv(['from', 'to', 'distance_km'], rows) },
    };
  }
  const touching = layout === 'cells' && centres ? neighboursOf(centres) : undefined;
  const further = links.filter(({ from, to }) => (touching ? !touching[from].includes(to) : to > from + 1));
  return {
    sections: { ...(touching && { layout }), junctions: further.map(({ from, to }) => [nameOf(from), nameOf(to)]) },
    files: {},
  };
}
