import { InputError } from '../../input/errors.js';
import { type Column, type RowOf, alias, headingsFor, integer, number, optional, text } from '../../input/table.js';
import { withGaps } from '../../input/table.js';
import { boxKey } from '../../scenario/reading.js';
import { sumOver } from '../../statistics/vectors.js';
import { type BoxHaul, type BoxRelease, summariseBoxes } from '../boxes.js';
import { insufficient, ratioOf } from '../estimation.js';
import { centreOf, rectangleFinder } from '../geography.js';
import { catchFish, catchKg, hooks, latitude, longitude, year } from './columns.js';
import { readHauls } from './hauls.js';
import {
  type Band,
  type Outline,
  bandAt,
  bandsBetween,
  gridOutlines,
  readOutlines,
  refuseTooMany,
} from './outlines.js';
import { type Prepared, type Session, valuesOf } from './session.js';

interface BoxesOptions {
  readonly outlines?: string;
  readonly layout?: 'chain' | 'cells';
  /** Of longitude and of latitude. */
  readonly cellDegrees?: readonly [number, number];
  /** Their edges in metres, from the shallowest. */
  readonly depthBands?: readonly number[];
  readonly releases?: string;
  readonly cpueYears?: readonly [number, number];
  readonly meanWeightT?: number;
}

const placeColumns = (event: string) => ({
  year,
  box: optional(text()),
  latitude: alias(latitude, `latitude_${event}`),
  longitude: alias(longitude, `longitude_${event}`),
});
const HAULS = {
  ...placeColumns('set_start'),
  hooks: withGaps(hooks),
  catch_kg: withGaps(catchKg),
  catch_fish: catchFish,
};
const RELEASES = { ...placeColumns('release'), tags: alias(optional(integer({ min: 0 })), ...headingsFor('releases')) };
const DEPTH = { depth_m: alias(withGaps(number({ min: -11_000, max: 11_000 })), 'depth') };

type Located = RowOf<ReturnType<typeof placeColumns>> & { readonly depth_m?: number };

/** A row of the boxes table: an outline, or one depth band of it. Records name it by `key`. */
interface Part {
  readonly key: string;
  readonly outline: Outline;
  readonly band?: Band;
  readonly areaKm2: number;
}

export async function prepareBoxes(session: Session, file: string, options: BoxesOptions): Promise<Prepared> {
  const { cellDegrees, depthBands = [], cpueYears } = options;
  const areCells = hasCells(options);
  const bands = bandsBetween(depthBands);
  const depth = (bands.length > 0 ? DEPTH : {}) as { depth_m: Column<number | undefined> };
  const listed = options.outlines === undefined ? [] : await readOutlines(session, options.outlines, areCells);
  const table = await readHauls(session, file, { ...HAULS, ...depth });
  const positions = table.rows.flatMap(({ latitude, longitude }) =>
    latitude === undefined || longitude === undefined ? [] : { latitude, longitude },
  );
  const outlines = cellDegrees ? gridOutlines(positions, cellDegrees) : listed;
  const locate = locator(outlines, bands, options);
  const hauls = session.keep(table, (row): BoxHaul | string => {
    const place = locate(row);
    if (typeof place === 'string') return place;
    if (!row.hooks) return 'with no hooks';
    return row.catch_kg === undefined
      ? 'with no catch weight'
      : { box: place.box, year: place.year, hooks: row.hooks, catch_kg: row.catch_kg, catch_fish: row.catch_fish };
  });
  const parts = partsOf(outlines, bands, cellDegrees && new Set(hauls.map(({ box }) => box)));
  refuseTooMany(parts.length, '--depth-bands', 'Use fewer bands or larger boxes');
  const byKey = new Map(parts.map((part) => [part.key, part]));
  const releases =
    options.releases === undefined
      ? []
      : session.keep(
          await session.readFish(options.releases, { ...RELEASES, ...depth }, 'release', 'tags'),
          (row): BoxRelease | string => {
            const place = locate(row);
            if (typeof place === 'string') return place;
            return byKey.has(place.box) ? { ...place, tags: row.tags } : 'in a cell or band that has no haul';
          },
        );
  const summary = summariseBoxes([...byKey.keys()], hauls, releases, cpueYears);

  const [first, last] = cpueYears ?? [-Infinity, Infinity];
  const pooled = hauls.filter((haul) => haul.year >= first && haul.year <= last);
  if (pooled.length === 0) {
    const remedy = `Choose among ${summary.effort[0].year} to ${summary.effort.at(-1)?.year}`;
    session.about({ field: '--cpue-years' }, () => insufficient(`no haul is in ${first} to ${last}`, remedy));
  }
  const counted = pooled.filter(({ catch_fish = 0 }) => catch_fish > 0);
  const mean_weight_t = ratioOf(
    counted,
    ({ catch_kg }) => catch_kg / 1000,
    ({ catch_fish = 0 }) => catch_fish,
  );
  const usualWeight = options.meanWeightT ?? mean_weight_t.estimate;
  if (!(usualWeight > 0))
    session.about({ file }, () =>
      insufficient('no haul gives its catch in fish', 'Add a catch_fish column, or give --mean-weight-t'),
    );
  const warnOf = (keys: readonly string[], consequence: string): void => {
    if (keys.length > 0) session.warnings.push(`${keys.length} box(es) ${consequence}: ${keys.join(', ')}`);
  };
  const lacking = (field: 'cpue_t_per_1000_hooks' | 'mean_weight_t'): string[] =>
    summary.boxes.filter((box) => Number.isNaN(box[field].estimate)).map(({ box }) => box);
  const unfished = lacking('cpue_t_per_1000_hooks');
  // An unfished band borrows from the rest of its box, and a cell of a grid from its other years.
  const lenders = (key: string): BoxHaul[] =>
    cellDegrees
      ? hauls.filter(({ box }) => box === key)
      : pooled.filter(({ box }) => byKey.get(box)?.outline === byKey.get(key)?.outline);
  const borrowed = new Map(unfished.map((key) => [key, cpueOf(lenders(key)).estimate]));
  const isFilled = (key: string): boolean => !Number.isNaN(borrowed.get(key));
  warnOf(
    unfished.filter((key) => !isFilled(key)),
    'have no hauls, so their CPUE is NA until you fill it in',
  );
  warnOf(
    unfished.filter(isFilled),
    cellDegrees
      ? 'have no hauls in --cpue-years, and take the CPUE of all years'
      : 'have no hauls, and take the CPUE of their other bands',
  );
  if (counted.length > 0) warnOf(lacking('mean_weight_t'), 'have no counted fish, and take the overall mean weight');
  if (cellDegrees) session.warnings.push("area_km2 is each cell's whole area. Correct it where only part is fishable");
  if (bands.length > 0)
    session.warnings.push(
      "each box's area is shared among its bands as on an even slope. Correct area_km2 if you know better",
    );

  /** In a chain a band has a column of its own. Each band of a cell is a cell. */
  const named = <Row extends { box: string }>({
    box,
    ...row
  }: Row): Omit<Row, 'box'> & { box: string; band?: string } => {
    const { outline, band } = byKey.get(box) ?? {};
    return areCells || !band || !outline ? { box, ...row } : { box: outline.box, band: band.name, ...row };
  };
  return {
    values: valuesOf({
      hauls: hauls.length,
      tags: sumOver(summary.releases, ({ tags }) => tags),
      cpue_t_per_1000_hooks: cpueOf(pooled),
      mean_weight_t,
    }),
    tables: {
      boxes: summary.boxes.map(({ box, hauls, cpue_t_per_1000_hooks: cpue, mean_weight_t: weight }, index) => {
        const {
          outline: { width_km, rectangle },
          band,
          areaKm2: area_km2,
        } = parts[index];
        const figures = {
          cpue_t_per_1000_hooks: borrowed.get(box) ?? cpue.estimate,
          cpue_se: cpue.se,
          mean_weight_t: weight.estimate || usualWeight,
          mean_weight_se: weight.se,
        };
        const place = { ...(rectangle && centreOf(rectangle)), ...(band && { depth_m: (band.from + band.to) / 2 }) };
        return named({ box, area_km2, width_km, hauls, ...figures, ...place });
      }),
      effort: summary.effort.map((row) => ({ ...{ year: row.year }, ...named(row) })),
      ...(releases.length > 0 && {
        releases: summary.releases.map((row) => ({ ...{ year: row.year }, ...named(row) })),
      }),
    },
    settings: {
      area: { boxes: 'boxes.csv', ...(areCells && { layout: 'cells' }) },
      columns: { ignore: ['hauls', 'cpue_se', 'mean_weight_se'] },
      fishing: { effort: 'effort.csv' },
      ...(releases.length > 0 && { tagging: { releases: 'releases.csv' } }),
    },
  };
}

function hasCells({ outlines, cellDegrees, layout }: BoxesOptions): boolean {
  if ((outlines === undefined) === (cellDegrees === undefined)) {
    const remedy = 'Give either --outlines, a table of your boxes, or --cell-degrees, the size of a grid';
    throw new InputError({ field: '--outlines', message: 'the boxes must come from one place', remedy });
  }
  if (cellDegrees && layout === 'chain')
    throw new InputError({ field: '--layout', message: 'the cells of a grid are no chain', remedy: 'Leave this out' });
  return cellDegrees !== undefined || layout === 'cells';
}

function cpueOf(hauls: readonly BoxHaul[]): ReturnType<typeof ratioOf> {
  return ratioOf(
    hauls,
    ({ catch_kg }) => catch_kg,
    (haul) => haul.hooks,
  );
}

function keyOf({ box }: Outline, band?: Band): string {
  return band ? `${box}/${band.name}` : box;
}

/** With `fished`, only the parts that it names. An outline's area is shared among its bands by their ranges of depth. */
function partsOf(outlines: readonly Outline[], bands: readonly Band[], fished?: ReadonlySet<string>): Part[] {
  return outlines.flatMap((outline) => {
    const own = (bands.length > 0 ? bands : [undefined]).filter((band) => fished?.has(keyOf(outline, band)) ?? true);
    const rangeOf = (band?: Band): number => (band ? band.to - band.from : 1);
    return own.map((band) => ({
      key: keyOf(outline, band),
      outline,
      band,
      areaKm2: (outline.area_km2 * rangeOf(band)) / sumOver(own, rangeOf),
    }));
  });
}

/** A record's part and year, by its box name or else its position; or the reason why it has none. */
function locator(
  outlines: readonly Outline[],
  bands: readonly Band[],
  { cellDegrees }: BoxesOptions,
): (row: Located) => { box: string; year: number } | string {
  const findAt = rectangleFinder(outlines);
  const named = new Map(outlines.map((outline) => [boxKey(outline.box), outline]));
  const outlineOf = ({ box, latitude, longitude }: Located): Outline | string => {
    if (box !== undefined && !cellDegrees) return named.get(boxKey(box)) ?? 'in a box that is not listed';
    if (latitude === undefined || longitude === undefined)
      return cellDegrees ? 'with no position' : 'with no box or position';
    return (
      findAt({ latitude, longitude }) ?? (cellDegrees ? 'in a cell or band that has no haul' : 'outside every box')
    );
  };
  return (row) => {
    if (!row.year) return 'with no season';
    const outline = outlineOf(row);
    if (typeof outline === 'string') return outline;
    if (bands.length === 0) return { box: outline.box, year: row.year.year };
    if (row.depth_m === undefined) return 'with no depth';
    const band = bandAt(bands, row.depth_m);
    return band ? { box: keyOf(outline, band), year: row.year.year } : 'at a depth beyond the bands';
  };
}
