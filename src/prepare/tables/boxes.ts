import { LIMITS } from '../../input/limits.js';
import { type RowOf, type Table, alias, headingsFor, integer, number, optional } from '../../input/table.js';
import { refuseDuplicates, text, withGaps } from '../../input/table.js';
import { boxKey } from '../../scenario/reading.js';
import { sumOver } from '../../statistics/vectors.js';
import { type BoxHaul, type BoxRelease, summariseBoxes } from '../boxes.js';
import { insufficient, ratioOf } from '../estimation.js';
import { type Rectangle, centreOf, overlap, rectangleFinder, widthInDegrees } from '../geography.js';
import { catchFish, catchKg, hooks, latitude, longitude, year } from './columns.js';
import { readHauls } from './hauls.js';
import { type Prepared, type Session, valuesOf } from './session.js';

interface BoxesOptions {
  readonly outlines: string;
  readonly releases?: string;
  readonly cpueYears?: readonly [number, number];
  readonly meanWeightT?: number;
}

const size = number({ above: 0 });
const OUTLINES = {
  box: text(),
  area_km2: size,
  width_km: size,
  south: latitude,
  north: latitude,
  west: longitude,
  east: longitude,
};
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

type Outline = RowOf<typeof OUTLINES> & { readonly rectangle?: Rectangle };

export async function prepareBoxes(session: Session, file: string, options: BoxesOptions): Promise<Prepared> {
  const outlines = outlinesOf(await session.read(options.outlines, OUTLINES));
  const locate = locator(outlines);
  const hauls = session.keep(await readHauls(session, file, HAULS), (row): BoxHaul | string => {
    const place = locate(row);
    if (typeof place === 'string') return place;
    if (!row.hooks) return 'with no hooks';
    return row.catch_kg === undefined
      ? 'with no catch weight'
      : { box: place.box, year: place.year, hooks: row.hooks, catch_kg: row.catch_kg, catch_fish: row.catch_fish };
  });
  const releases =
    options.releases === undefined
      ? []
      : session.keep(
          await session.readFish(options.releases, RELEASES, 'release', 'tags'),
          (row): BoxRelease | string => {
            const place = locate(row);
            return typeof place === 'string' ? place : { box: place.box, year: place.year, tags: row.tags };
          },
        );
  const summary = summariseBoxes(
    outlines.map(({ box }) => box),
    hauls,
    releases,
    options.cpueYears,
  );

  const [first, last] = options.cpueYears ?? [-Infinity, Infinity];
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
  const warnOf = (field: 'cpue_t_per_1000_hooks' | 'mean_weight_t', consequence: string): void => {
    const names = summary.boxes.filter((box) => Number.isNaN(box[field].estimate)).map(({ box }) => box);
    if (names.length > 0) session.warnings.push(`${names.length} box(es) ${consequence}: ${names.join(', ')}`);
  };
  warnOf('cpue_t_per_1000_hooks', 'have no hauls, so their CPUE is NA until you fill it in');
  if (counted.length > 0) warnOf('mean_weight_t', 'have no counted fish, and take the overall mean weight');

  return {
    values: valuesOf({
      hauls: hauls.length,
      tags: sumOver(summary.releases, ({ tags }) => tags),
      cpue_t_per_1000_hooks: ratioOf(
        pooled,
        ({ catch_kg }) => catch_kg,
        (haul) => haul.hooks,
      ),
      mean_weight_t,
    }),
    tables: {
      boxes: summary.boxes.map(({ box, hauls, cpue_t_per_1000_hooks: cpue, mean_weight_t: weight }, index) => {
        const { area_km2, width_km, rectangle } = outlines[index];
        const figures = {
          cpue_t_per_1000_hooks: cpue.estimate,
          cpue_se: cpue.se,
          mean_weight_t: weight.estimate || usualWeight,
          mean_weight_se: weight.se,
        };
        return { box, area_km2, width_km, hauls, ...figures, ...(rectangle && centreOf(rectangle)) };
      }),
      effort: summary.effort,
      ...(releases.length > 0 && { releases: summary.releases }),
    },
    settings: {
      area: { boxes: 'boxes.csv' },
      fishing: { effort: 'effort.csv' },
      ...(releases.length > 0 && { tagging: { releases: 'releases.csv' } }),
    },
  };
}

function outlinesOf(table: Table<RowOf<typeof OUTLINES>>): Outline[] {
  const { rows, refuse } = table;
  if (rows.length > LIMITS.boxes)
    refuse(rows[LIMITS.boxes], 'box', `this is past the limit of ${LIMITS.boxes} boxes`, 'Use larger boxes');
  refuseDuplicates({ ...table, rows: rows.map((row) => ({ ...row, box: boxKey(row.box) })) }, ['box']);
  const outlines: Outline[] = [];
  for (const row of rows) {
    const { south, north, west, east } = row;
    if (south === undefined || north === undefined || west === undefined || east === undefined) {
      if ((south ?? north ?? west ?? east) !== undefined)
        refuse(row, undefined, 'an edge is missing', 'Give south, north, west and east, or none of them');
      outlines.push(row);
      continue;
    }
    const rectangle = { south, north, west, east };
    if (south >= north)
      refuse(row, 'north', 'this is not north of the south edge', 'Write southern latitudes as negative');
    const width = widthInDegrees(rectangle);
    if (!(width > 0 && width <= 180))
      refuse(row, 'east', 'this is not east of the west edge', 'Write western longitudes as negative');
    const other = outlines.find((earlier) => earlier.rectangle && overlap(earlier.rectangle, rectangle));
    if (other)
      refuse(row, 'box', `this overlaps box ${other.box}`, 'Move an edge, so that a position is in one box at most');
    outlines.push({ ...row, rectangle });
  }
  return outlines;
}

/** A record's box and year, by its box name or else its position; or the reason why it has none. */
function locator(
  outlines: readonly Outline[],
): (row: RowOf<ReturnType<typeof placeColumns>>) => { box: string; year: number } | string {
  const findAt = rectangleFinder(outlines);
  const named = new Map(outlines.map((outline) => [boxKey(outline.box), outline]));
  return ({ box, latitude, longitude, year }) => {
    if (!year) return 'with no season';
    if (box !== undefined) {
      const outline = named.get(boxKey(box));
      return outline ? { box: outline.box, year: year.year } : 'in a box that is not listed';
    }
    if (latitude === undefined || longitude === undefined) return 'with no box or position';
    const outline = findAt({ latitude, longitude });
    return outline ? { box: outline.box, year: year.year } : 'outside every box';
  };
}
