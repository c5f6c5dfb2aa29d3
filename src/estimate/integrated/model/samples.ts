// What the population model leaves behind for the observations to look at.
import type { LengthBins } from '../../../biology/length-bins.js';
import { type Vector, concat, constant, sumOf } from '../../../inference/tape/vector.js';
import type { Moment, Sampling } from '../description.js';
import { named } from './inputs.js';
import type { Recording } from './recording.js';
import type { Schedules, When } from './schedules.js';

/** Numbers by class. Tagged fish are counted apart only where they differ from the rest. */
export interface Fish {
  readonly untagged: Vector;
  readonly tagged?: Vector;
}

/** The stock at one instant. */
export interface Snapshot extends Fish {
  /** Since the last birthday. */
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
  /** How often the stock has aged. */
  readonly birthdays: number;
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

export function sampleParts(recording: Recording, history: YearHistory, sampling: Sampling): SamplePart[] {
  const { description, schedules } = recording;
  const { year, steps } = history;
  if (sampling.sex !== undefined) {
    const only = schedules.byClass((_, sex) => Number(sex === sampling.sex));
    return sampleParts(recording, history, { ...sampling, sex: undefined }).map((part) => ({
      ...part,
      selection: part.selection.times(only),
    }));
  }
  if (sampling.from === 'stock') {
    const { gear, moment } = sampling;
    return around(history, moment, gear === undefined ? constant(1) : schedules.selectivity(gear, year, moment.step));
  }
  if (sampling.fishery !== undefined) {
    const { step, gear } = named(description.fisheries, sampling.fishery);
    return [{ of: steps[step].beforeFishing, step, selection: schedules.selectivity(gear, year, step) }];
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

/** The fish that a sample is drawn from, and the time whose sizes they have. */
export function sampled(recording: Recording, history: YearHistory, sampling: Sampling): Fish & When {
  const { schedules } = recording;
  const seen = sampleParts(recording, history, sampling);
  const tagged = seen.flatMap(({ of, selection }) =>
    of.tagged && !sampling.untaggedOnly ? [schedules.product(of.tagged, selection)] : [],
  );
  return {
    untagged: sumOf(seen.map(({ of, selection }) => schedules.product(of.untagged, selection))),
    tagged: tagged.length > 0 ? sumOf(tagged) : undefined,
    step: seen[seen.length - 1].step,
    year: history.year,
  };
}

export function numbersOf({ untagged, tagged }: Fish): Vector {
  return untagged.plus(tagged ?? 0);
}

/** Tonnes, of the share of each class that `ogive` gives. */
export function biomassOf(
  schedules: Schedules,
  { untagged, tagged }: Fish,
  { step, year }: When,
  ogive?: Vector,
): Vector {
  const tonnes = untagged.dot(schedules.weights({ step, year, tagged: false }, ogive));
  return tagged ? tonnes.plus(tagged.dot(schedules.weights({ step, year, tagged: true }, ogive))) : tonnes;
}

/** The numbers in each length bin of each sample in turn. All are of one step. */
export function numbersAtLength(schedules: Schedules, samples: readonly (Fish & When)[], bins?: LengthBins): Vector {
  const atLength = (tagged: boolean, numbers: Vector[]): Vector =>
    inLengthBins(schedules, samples, tagged, numbers, bins);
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

/** Each of `numbers`, at its own time, by length bin. One product serves them all unless growth varies by year. */
export function inLengthBins(
  schedules: Schedules,
  times: readonly When[],
  tagged: boolean,
  numbers: readonly Vector[],
  bins?: LengthBins,
): Vector {
  const product = ({ step, year }: When, byClass: Vector): Vector =>
    schedules.lengthGivenClass({ step, year, tagged }, false, bins).times(byClass);
  return schedules.growthVaries
    ? concat(numbers.map((each, index) => product(times[index], each)))
    : product(times[0], concat(numbers));
}
