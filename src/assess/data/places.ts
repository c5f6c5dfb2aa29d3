// Where a fish was released or recaptured: a box by name, or a position, which belongs to the box with the nearest centre.
import { type Centres, kmBetween } from '../../habitat/centres.js';
import { InputError, type Place } from '../../input/errors.js';
import { LIMITS } from '../../input/limits.js';
import { type Columns, alias, number, optional, text } from '../../input/table.js';
import { boxFinder, boxKey } from '../../scenario/reading.js';
import type { Box } from '../../scenario/scenario.js';

type Event = 'release' | 'recapture';
type Row = Readonly<Record<string, unknown>>;

/** The box, counted from 0, of a row's release or recapture. `outside` is a position that is near no box. */
export type Whereabouts = number | 'outside' | undefined;

const AXES = { degrees: ['longitude', 'latitude'], km: ['x_km', 'y_km'] } as const;
const BOUNDS = { longitude: { min: -180, max: 360 }, latitude: { min: -90, max: 90 }, x_km: {}, y_km: {} };
/** A position is near no box if it is this many times as far from the nearest centre as that is from the next. */
const FARTHEST = 2;

/** With `isOnly`, the table has no other event, so a plain "latitude" is this one's. */
export function placeColumns(event: Event, isOnly = false): Columns {
  const positions = Object.entries(BOUNDS).map(([axis, bounds]) => [
    `${axis}_${event}`,
    alias(optional(number(bounds)), `${event}_${axis}`, ...(isOnly ? [axis] : [])),
  ]);
  return {
    [`${event}_box`]: alias(optional(text()), `box_${event}`),
    [`${event}_box_name`]: optional(text()),
    ...Object.fromEntries(positions),
  };
}

/**
 * Finds a box of the area by its name. `simulate` numbers its boxes and gives their names beside, so `other` is tried
 * where the area has no such box. With no area, boxes are numbers from 1.
 */
export function boxNamer(boxes?: readonly Box[]): (name: string, other: unknown, place: () => Place) => number {
  if (!boxes) {
    return (name, _, place) => {
      if (/^[1-9]\d*$/.test(name) && Number(name) <= LIMITS.boxes) return Number(name) - 1;
      throw new InputError({
        ...place(),
        message: `there is no box "${name}"`,
        remedy: 'Add the section area, with its table of boxes',
      });
    };
  }
  const [findBox, known] = [boxFinder(boxes), new Set(boxes.map(({ name }) => boxKey(name)))];
  const hasNames = boxes.some(({ name }, index) => boxKey(name) !== String(index + 1));
  return (name, other, place) =>
    findBox(hasNames && typeof other === 'string' && known.has(boxKey(other)) ? other : name, place);
}

/** A row's box, where it has one, comes before its position. */
export function placeFinder(
  boxes?: readonly Box[],
): (row: object, event: Event, placeOf: (field: string) => Place) => Whereabouts {
  const named = boxNamer(boxes);
  const finders = { degrees: nearestBox(boxes, 'degrees'), km: nearestBox(boxes, 'km') };
  return (given, event, placeOf) => {
    const row = given as Row;
    const field =
      row[`${event}_box`] === undefined && event === 'release' && !('recapture_year' in row) ? 'box' : `${event}_box`;
    const name = row[field] ?? row[`${event}_box_name`];
    if (typeof name === 'string') return named(name, row[`${event}_box_name`], () => placeOf(field));
    const units = (['degrees', 'km'] as const).filter((unit) =>
      AXES[unit].every((axis) => row[`${axis}_${event}`] !== undefined),
    );
    const unit = units.find((each) => finders[each]);
    if (unit)
      return finders[unit]?.(Number(row[`${AXES[unit][0]}_${event}`]), Number(row[`${AXES[unit][1]}_${event}`]));
    if (units.length === 0) return undefined;
    const hasBands = boxes?.[0].band !== undefined;
    throw new InputError({
      ...placeOf(`${AXES[units[0]][0]}_${event}`),
      message: hasBands ? 'a position does not tell the depth band' : 'the boxes have no positions to set this against',
      remedy: hasBands
        ? `Give a column ${event}_box, with names such as "${boxes[0].name}"`
        : `Give the area's table of boxes ${AXES[units[0]].join(' and ')}, or this table a column ${event}_box`,
    });
  };
}

function nearestBox(
  boxes: readonly Box[] = [],
  unit: Centres['unit'],
): ((x: number, y: number) => Whereabouts) | undefined {
  const x = boxes.map((box) => (unit === 'km' ? box.xKm : box.longitude) ?? NaN);
  const y = boxes.map((box) => (unit === 'km' ? box.yKm : box.latitude) ?? NaN);
  if (boxes.length === 0 || boxes[0].band || [...x, ...y].some(Number.isNaN)) return undefined;
  // The position that is sought stands after the centres.
  const centres = { unit, x: [...x, NaN], y: [...y, NaN] };
  const nearestTo = (from: number): { box: number; km: number } => {
    let nearest = { box: 0, km: Infinity };
    for (let box = 0; box < boxes.length; box++) {
      const km = box === from ? Infinity : kmBetween(centres, from, box);
      if (km < nearest.km) nearest = { box, km };
    }
    return nearest;
  };
  const reaches: number[] = [];
  const found = new Map<string, Whereabouts>();
  return (east, north) => {
    const key = `${east} ${north}`;
    if (!found.has(key)) {
      [centres.x[boxes.length], centres.y[boxes.length]] = [east, north];
      const { box, km } = nearestTo(boxes.length);
      reaches[box] ??= Math.max(FARTHEST * nearestTo(box).km, Math.sqrt(boxes[box].areaKm2));
      found.set(key, km <= reaches[box] ? box : 'outside');
    }
    return found.get(key);
  };
}
