// What an operating model counts in one replicate. Every backend fills these same flat tables, the last index varying
// fastest; observe/ then turns them into observations and truth. `liberty` counts from 0 for one year at liberty.
import { libertyOf } from '../scenario/context.js';
import type { AgeScenario, StaticScenario } from '../scenario/scenario.js';
import { zeros } from '../statistics/vectors.js';
import { Fate } from './fates.js';

export type Counts = Uint32Array | Float32Array | Float64Array;
/**
 * Where a plan keeps a log, each year has a row of the same length, of which `logged` entries are filled, in any order.
 * They are the tags caught or, where recaptures are `expected`, those that could have been. In the static model an
 * entry is a cell of [box, liberty, box of release] and a count. In the other it is the word of a tag that was reported.
 */
type Log = { readonly recaptureLog: Counts };

export type StaticTally = Readonly<Record<keyof ReturnType<typeof staticTallySizes>, Counts>> & Log;
export type AgeTally = Readonly<Record<keyof ReturnType<typeof ageTallySizes>, Counts>> & Log;

export function staticTallySizes(scenario: StaticScenario): {
  /** [year, liberty]: tags that died or were shed since the last fishing, or since their release. */
  tagsLost: number;
  /** [year, liberty]: tags in the water when fishing starts. */
  tagsPresent: number;
  /** [year, liberty] */
  tagsCaught: number;
  /** [year, liberty]: those of the caught that were detected. Not filled where recaptures are `expected`. */
  tagsReported: number;
  /** [year, box, liberty]: tags present, only where recaptures are `expected`. */
  tagsByBox: number;
  /** [year] */
  logged: number;
} {
  const cohorts = scenario.years.length * libertyOf(scenario);
  return {
    tagsLost: cohorts,
    tagsPresent: cohorts,
    tagsCaught: cohorts,
    tagsReported: cohorts,
    logged: scenario.years.length,
    tagsByBox: scenario.recapture === 'expected' ? cohorts * scenario.boxes.length : 0,
  };
}

/** A class is a sex and an age. */
export function ageTallySizes(scenario: AgeScenario): {
  /** [year, class]: all fish, tagged or not, when fishing starts. */
  numbers: number;
  /** [year, fishery, class]: fish caught, recaptures included. */
  catchAtAge: number;
  /** [year, fishery, box]: tonnes. */
  vulnerableByBox: number;
  /** [year, fishery, box]: the share of the fully selected fish that is caught. */
  harvestByBox: number;
  /** [year, box]: tonnes. */
  catchByBox: number;
  /** [year, box] */
  fishCaughtByBox: number;
  /** [year]: tonnes not caught, because of the cap on harvest rates or for want of an open box. */
  shortfall: number;
  /** [year, box] */
  releasesByBox: number;
  /** [year, class] */
  releasesAtAge: number;
  /** [year, liberty, class]: tags reported, or their expected number. */
  recaptures: number;
  /** [year] */
  logged: number;
  /** [release year, sex, Fate]. This and the deaths are for checking conservation: no result depends on them. */
  tagLedger: number;
  /** [year, class]: natural deaths before fishing. */
  deathsBefore: number;
  /** [year, class]: natural deaths after it, and deaths from tagging. */
  deathsAfter: number;
} {
  const [years, boxes, fisheries] = [scenario.years.length, scenario.boxes.length, scenario.fisheries.length];
  const sexes = scenario.population.sexes.length;
  const classes = sexes * scenario.population.maxAge;
  return {
    numbers: years * classes,
    catchAtAge: years * fisheries * classes,
    vulnerableByBox: years * fisheries * boxes,
    harvestByBox: years * fisheries * boxes,
    catchByBox: years * boxes,
    fishCaughtByBox: years * boxes,
    shortfall: years,
    releasesByBox: years * boxes,
    releasesAtAge: years * classes,
    recaptures: years * libertyOf(scenario) * classes,
    logged: years,
    tagLedger: years * sexes * Fate.Count,
    deathsBefore: years * classes,
    deathsAfter: years * classes,
  };
}

export function emptyTally<Name extends string>(sizes: Readonly<Record<Name, number>>): Record<Name, Float64Array> {
  const entries = Object.entries<number>(sizes).map(([name, size]) => [name, new Float64Array(size)]);
  return Object.fromEntries(entries) as Record<Name, Float64Array>;
}

/** A view of one row of a flat table whose rows are `length` long. */
export function rowOf<Table extends Counts>(table: Table, length: number, row: number): Table {
  return table.subarray(row * length, (row + 1) * length) as Table;
}

/** These two make no view, which costs more than a short row does. */
export function listOfRow(table: Counts, length: number, row: number): number[] {
  const list = zeros(length);
  for (let index = 0; index < length; index++) list[index] = table[row * length + index];
  return list;
}

export function sumOfRow(table: Counts, length: number, row: number): number {
  let total = 0;
  for (let index = row * length; index < (row + 1) * length; index++) total += table[index];
  return total;
}

/** Views of the first `count` years of a tally of `years`. */
export function firstYearsOf(tally: AgeTally, count: number, years: number): AgeTally {
  const tables = Object.entries(tally).map(([name, table]) => [name, rowOf(table, (count * table.length) / years, 0)]);
  return Object.fromEntries(tables) as AgeTally;
}

/** Each year's list of numbers, `width` to an entry, as a tally holds them. */
export function asLog(years: readonly (readonly number[])[], width = 1): Log & { logged: Counts } {
  const room = Math.max(...years.map(({ length }) => length));
  const recaptureLog = new Uint32Array(years.length * room);
  years.forEach((numbers, year) => recaptureLog.set(numbers, year * room));
  return { recaptureLog, logged: Uint32Array.from(years, ({ length }) => length / width) };
}
