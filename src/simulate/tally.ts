// What an operating model counts in one replicate. Every backend fills these same flat tables, the last index varying
// fastest; observe/ then turns them into observations and truth. `liberty` counts from 0 for one year at liberty.
import { libertyOf } from '../scenario/context.js';
import type { AgeScenario, StaticScenario } from '../scenario/scenario.js';
import { Fate } from './fates.js';

export type Counts = Uint32Array | Float32Array | Float64Array;
export type StaticTally = Readonly<Record<keyof ReturnType<typeof staticTallySizes>, Counts>>;
export type AgeTally = Readonly<Record<keyof ReturnType<typeof ageTallySizes>, Counts>>;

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
} {
  const cohorts = scenario.years.length * libertyOf(scenario);
  return {
    tagsLost: cohorts,
    tagsPresent: cohorts,
    tagsCaught: cohorts,
    tagsReported: cohorts,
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
    catchByBox: years * boxes,
    fishCaughtByBox: years * boxes,
    shortfall: years,
    releasesByBox: years * boxes,
    releasesAtAge: years * classes,
    recaptures: years * libertyOf(scenario) * classes,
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
