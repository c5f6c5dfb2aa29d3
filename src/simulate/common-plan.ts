import { type Movement, movementOverYears } from '../habitat/movement.js';
import { aliasTables } from '../random/alias.js';
import { libertyOf } from '../scenario/context.js';
import type { Scenario } from '../scenario/scenario.js';
import { mostReleases } from '../scenario/tagging.js';
import { sum } from '../statistics/vectors.js';

/** What both operating models' kernels read. Flags are 1 or 0. */
export interface CommonKernel {
  readonly seed: number;
  readonly years: number;
  readonly boxes: number;
  /** The most years for which a tag is followed. */
  readonly liberty: number;
  /** Room for the tags that are in the water at one time. */
  readonly tagCapacity: number;
  readonly isExpected: number;
  readonly hasMixing: number;
  /** Whether the tally has a log from which recaptures can be counted by box of release and of recapture. */
  readonly keepsLog: number;
  /** [age group, from, to, 2]: alias tables for the years of mixing at release. */
  readonly mixAlias: Uint32Array;
}

export function commonKernel(scenario: Scenario, unfished: readonly Movement[], keepsLog: boolean): CommonKernel {
  const { mixingYears } = scenario.tagging;
  const liberty = libertyOf(scenario);
  const releases = mostReleases(scenario);
  return {
    seed: scenario.seed,
    years: scenario.years.length,
    boxes: scenario.boxes.length,
    liberty,
    tagCapacity: Math.max(
      ...releases.map((_, year) => sum(releases.slice(Math.max(0, year - liberty), year + 1)) + liberty + 1),
    ),
    isExpected: Number(scenario.recapture === 'expected'),
    hasMixing: Number(mixingYears > 0),
    keepsLog: Number(keepsLog),
    mixAlias:
      mixingYears > 0
        ? aliasTables(unfished.flatMap((matrix) => movementOverYears(matrix, mixingYears)))
        : new Uint32Array(),
  };
}
