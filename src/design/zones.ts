// A programme as a conservation measure could state it: tags a tonne, in a few zones of neighbouring boxes.
import { constant, parameters } from '../inference/tape/vector.js';
import type { ByBox } from '../observations/observations.js';
import { mean, shares, sum, sumOver, zeros } from '../statistics/vectors.js';
import { isMostlyFished } from './fleet.js';
import type { Forecaster } from './forecast.js';
import type { Programme } from './programme.js';
import { objectiveOf } from './search.js';
import { minimiseShares } from './simplex.js';

const MOST_ZONES = 5;
/** A rule states its rates to this many figures. */
const FIGURES = 2;
/** At most this many moves of a box across a border are tried, each with a few steps to reset the rates. */
const MOST_MOVES = 200;
const MOST_STEPS = { move: 8, zones: 100 };
const LEAST_GAIN = 1e-4;

type Zones = readonly (readonly number[])[];
type Neighbours = readonly (readonly number[])[];

export interface ZonedRule {
  /** The boxes of each zone, in order. */
  readonly zones: Zones;
  readonly programme: Programme;
}

/** With the same tags a year as `design`, and its research hooks. Nothing unless its tags come from the catch. */
export function zonedRule(forecaster: Forecaster, design: Programme): ZonedRule | undefined {
  const { cases, isClosed } = forecaster.problem;
  const { neighbours } = cases[0].scenario.network;
  const years = forecaster.taggingYears(design.research);
  const tonnes = isClosed.map((closed, box) =>
    closed ? 0 : mean(years.map(({ caught, reported }) => reported[box] * caught.tonnes[box])),
  );
  const tags = forecaster.meanReleases(design, 0).map((number, box) => tonnes[box] && number);
  if (!(sum(tags) > 0) || !isMostlyFished(years)) return undefined;

  const open = isClosed.flatMap((closed, box) => (closed ? [] : [box]));
  const outline = { ...design, tagsPerYear: sum(forecaster.meanReleases(design, 0)), isZoned: true };
  const fit = rateFitter(forecaster, outline, tonnes);
  let zones = merged(open, neighbours, tags, tonnes);
  let best = fit(zones, shares(zones.map((zone) => totalOf(zone, tags))), MOST_STEPS.zones);

  let moves = 0;
  for (let hasMoved = true; hasMoved;) {
    hasMoved = false;
    for (const box of open.filter((each) => tonnes[each] > 0)) {
      for (const moved of withBoxMoved(zones, box, neighbours, tonnes)) {
        if (moves++ >= MOST_MOVES) break;
        const start = shares(moved.map((zone) => totalOf(zone, best.byBox)));
        const found = fit(moved, start, MOST_STEPS.move);
        if (!(found.value < best.value - LEAST_GAIN)) continue;
        [zones, best, hasMoved] = [moved, found, true];
        break;
      }
    }
  }

  const { byBox } = fit(zones, shares(zones.map((zone) => totalOf(zone, best.byBox))), MOST_STEPS.zones);
  const rates = zeros(tonnes.length);
  for (const zone of zones) {
    const rate = (outline.tagsPerYear * totalOf(zone, byBox)) / totalOf(zone, tonnes);
    for (const box of zone) rates[box] = Number(rate.toPrecision(FIGURES));
  }
  const spread = { fixedShares: zeros(rates.length), catchWeight: 0, open: rates };
  const tagsPerYear = Math.round(sum(forecaster.meanReleases({ ...outline, spread }, 0)));
  return {
    zones: zones.map((zone) => zone.toSorted((a, b) => a - b)).sort((a, b) => a[0] - b[0]),
    programme: { ...outline, tagsPerYear, spread },
  };
}

/** Finds the best share of the tags for each zone, within which tags follow the tonnes. Gives each box's share. */
function rateFitter(
  forecaster: Forecaster,
  outline: Programme,
  tonnes: ByBox,
): (zones: Zones, start: ByBox, mostSteps: number) => { byBox: ByBox; value: number } {
  const byBox = parameters(tonnes.length);
  const rates = byBox.times(constant(tonnes.map((caught) => caught && outline.tagsPerYear / caught)));
  const tape = objectiveOf(forecaster, outline, byBox, { tags: { byBox: rates } }, byBox).sharpest();
  const room = forecaster.room(outline.research).byBox;
  const slopes = new Float64Array(tonnes.length);
  return (zones, start, mostSteps) => {
    const parts = zones.map((zone) => shares(zone.map((box) => tonnes[box])));
    const sharedOut = (ofZones: ArrayLike<number>): number[] => {
      const all = zeros(tonnes.length);
      zones.forEach((zone, index) => zone.forEach((box, at) => (all[box] = ofZones[index] * parts[index][at])));
      return all;
    };
    const gradient = (ofZones: ArrayLike<number>, result: Float64Array): number => {
      const value = tape.gradient(sharedOut(ofZones), slopes);
      zones.forEach((zone, index) => (result[index] = sum(zone.map((box, at) => slopes[box] * parts[index][at]))));
      return value;
    };
    const most = zones.map((zone) => Math.min(1, totalOf(zone, room) / outline.tagsPerYear));
    const upper = sum(most) >= 1 ? most : most.map(() => 1);
    const scales = shares(zones.map((zone) => totalOf(zone, tonnes)));
    const found = minimiseShares({ gradient }, [{ lower: zeros(zones.length), upper, scales }], start, mostSteps);
    return { byBox: sharedOut(found.point), value: found.value };
  };
}

/**
 * Joins neighbouring zones, from single boxes up, always those whose tags are least changed by a common rate (in
 * Kullback–Leibler divergence). Zones that do not touch are joined only where too many would be left.
 */
function merged(boxes: readonly number[], neighbours: Neighbours, tags: ByBox, tonnes: ByBox): Zones {
  const divergence = (tagged: number, caught: number): number => tagged && tagged * Math.log(tagged / caught);
  let zones = boxes.map((box) => ({ boxes: [box], tags: tags[box], tonnes: tonnes[box] }));
  for (;;) {
    const zoneOf = new Map(zones.flatMap((zone) => zone.boxes.map((box) => [box, zone] as const)));
    const touching = boxes.flatMap((box) =>
      neighbours[box].flatMap((other) => {
        const [a, b] = [zoneOf.get(box), zoneOf.get(other)];
        return a && b && a !== b && box < other ? [[a, b]] : [];
      }),
    );
    const fished = zones.filter((zone) => zone.tonnes > 0);
    const withEmpty = touching.filter((pair) => pair.some((zone) => zone.tonnes === 0));
    if (fished.length <= MOST_ZONES && withEmpty.length === 0) return fished.map((zone) => zone.boxes);
    const pairs = touching.length > 0 ? touching : fished.slice(1).map((zone, index) => [fished[index], zone]);
    // Boxes with no catch join a fished neighbour, the smallest zones first, so that no one zone takes them all.
    const costs = pairs.map(([a, b]) =>
      a.tonnes > 0 && b.tonnes > 0
        ? divergence(a.tags, a.tonnes) + divergence(b.tags, b.tonnes) - divergence(a.tags + b.tags, a.tonnes + b.tonnes)
        : (a.tonnes + b.tonnes > 0 ? -2 : -1) - 1 / (a.boxes.length + b.boxes.length),
    );
    const [a, b] = pairs[costs.reduce((least, cost, index) => (cost < costs[least] ? index : least), 0)];
    const joined = { boxes: [...a.boxes, ...b.boxes], tags: a.tags + b.tags, tonnes: a.tonnes + b.tonnes };
    zones = zones.flatMap((zone) => (zone === a ? [joined] : zone === b ? [] : [zone]));
  }
}

/** Each way to give `box` to a zone that it touches, if its own stays in one piece and keeps some catch. */
function withBoxMoved(zones: Zones, box: number, neighbours: Neighbours, tonnes: ByBox): Zones[] {
  const own = zones.findIndex((zone) => zone.includes(box));
  const others = zones.filter((zone, index) => index !== own && neighbours[box].some((next) => zone.includes(next)));
  if (others.length === 0) return [];
  const rest = zones[own].filter((other) => other !== box);
  const reached = new Set(rest.slice(0, 1));
  for (const from of reached) for (const next of neighbours[from]) if (rest.includes(next)) reached.add(next);
  if (reached.size < rest.length || !(totalOf(rest, tonnes) > 0)) return [];
  return others.map((other) =>
    zones.map((zone, index) => (index === own ? rest : zone === other ? [...zone, box] : zone)),
  );
}

function totalOf(zone: readonly number[], byBox: ByBox): number {
  return sumOver(zone, (box) => byBox[box]);
}
