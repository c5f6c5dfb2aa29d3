// What the population model leaves behind for the observations to look at.
import { type Vector, concat, constant, sumOf } from '../../../inference/tape/vector.js';
import type { Moment, Sampling } from '../description.js';
import { named } from './inputs.js';
import type { Recording } from './recording.js';
import type { Schedules } from './schedules.js';

/** Numbers by class. Tagged fish are counted apart only where they differ from the rest. */
export interface Fish {
  readonly untagged: Vector;
  readonly tagged?: Vector;
}

/** The stock at one instant. */
export interface Snapshot extends Fish {
  /** Since the year began. */
  readonly survival: Vector;
  /** The year, plus the share of its tag loss that has passed. */
  readonly clock: number;
}

interface Harvest {
  /** Tonnes. */
  readonly vulnerable: Vector;
  /** The share of each class that is caught. */
  readonly rates: Vector;
}

export interface StepHistory {
  readonly start: Snapshot;
  /** After half of the step's natural mortality. */
  readonly beforeFishing: Snapshot;
  readonly end: Snapshot;
  /** Through this step alone. */
  readonly survival: Vector;
  /** By fishery, for those of this step, and then all together. */
  readonly harvests: ReadonlyMap<string, Harvest>;
  readonly rates: Vector;
}

export interface YearHistory {
  readonly year: number;
  readonly steps: readonly StepHistory[];
}

/** A snapshot and the share of each class that is seen in it. A sample is the sum of one or more. */
export interface SamplePart {
  readonly of: Snapshot;
  readonly step: number;
  readonly selection: Vector;
}

export function sampleParts(
  { description, schedules }: Recording,
  history: YearHistory,
  sampling: Sampling,
): SamplePart[] {
  const { year, steps } = history;
  if (sampling.from === 'stock') {
    return around(
      history,
      sampling.moment,
      sampling.gear === undefined ? constant(1) : schedules.selectivity(sampling.gear, year),
    );
  }
  if (sampling.fishery !== undefined) {
    const { step, gear } = named(description.fisheries, sampling.fishery);
    return [{ of: steps[step].beforeFishing, step, selection: schedules.selectivity(gear, year) }];
  }
  return steps.flatMap(({ beforeFishing, harvests, rates }, step) =>
    harvests.size > 0 ? [{ of: beforeFishing, step, selection: rates }] : [],
  );
}

/** The one or two snapshots between which a moment lies. */
export function around({ steps }: YearHistory, { step, share }: Moment, selection: Vector): SamplePart[] {
  const ends = [
    { of: steps[step].start, weight: 1 - share },
    { of: steps[step].end, weight: share },
  ];
  return ends
    .filter(({ weight }) => weight > 0)
    .map(({ of, weight }) => ({ of, step, selection: selection.times(weight) }));
}

/** The fish that a sample is drawn from, and the step whose sizes they have. */
export function sampled(recording: Recording, history: YearHistory, sampling: Sampling): Fish & { step: number } {
  const seen = sampleParts(recording, history, sampling);
  const tagged = seen.flatMap(({ of, selection }) =>
    of.tagged && !sampling.untaggedOnly ? [of.tagged.times(selection)] : [],
  );
  return {
    untagged: sumOf(seen.map(({ of, selection }) => of.untagged.times(selection))),
    tagged: tagged.length > 0 ? sumOf(tagged) : undefined,
    step: seen[seen.length - 1].step,
  };
}

export function numbersOf({ untagged, tagged }: Fish): Vector {
  return untagged.plus(tagged ?? 0);
}

/** Tonnes, of the share of each class that `ogive` gives. */
export function biomassOf(schedules: Schedules, { untagged, tagged }: Fish, step: number, ogive?: Vector): Vector {
  const tonnes = untagged.dot(schedules.weights({ step, tagged: false }, ogive));
  return tagged ? tonnes.plus(tagged.dot(schedules.weights({ step, tagged: true }, ogive))) : tonnes;
}

/** The numbers in each length bin of each sample in turn. */
export function numbersAtLength(schedules: Schedules, samples: readonly Fish[], step: number): Vector {
  const atLength = (tagged: boolean, numbers: Vector[]): Vector =>
    schedules.lengthGivenClass({ step, tagged }).times(concat(numbers));
  if (!schedules.tagsChangeGrowth || samples.every(({ tagged }) => !tagged))
    return atLength(false, samples.map(numbersOf));
  const none = schedules.byClass(() => 0);
  return atLength(
    false,
    samples.map(({ untagged }) => untagged),
  ).plus(
    atLength(
      true,
      samples.map(({ tagged }) => tagged ?? none),
    ),
  );
}
