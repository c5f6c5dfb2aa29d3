// A fit as plain numbers, seen from the one moment of the year at which the operating model fishes, spawns and samples.
import type { ModelResults } from '../../assess/analyse.js';
import type { Description, Value } from '../../estimate/integrated/description.js';
import type { Recorded } from '../../estimate/integrated/model/record.js';
import { turnoverOf } from '../../estimate/integrated/model/recruitment.js';
import type { Vector } from '../../inference/tape/vector.js';
import { yearsIn } from '../../input/fields.js';
import type { Observations } from '../../observations/observations.js';
import { toFigures } from '../../statistics/scalars.js';
import { dot, sum } from '../../statistics/vectors.js';

/** A section of a YAML file. Keys whose value is undefined are left out. */
export type Section = Record<string, unknown>;

export const rounded = (value: number): number => toFigures(value, 6);

export function weightedMean(values: readonly number[], weights: readonly number[]): number {
  return sum(weights) > 0 ? dot(values, weights) / sum(weights) : sum(values) / values.length;
}

export function differ(values: readonly number[]): boolean {
  return values.some((value) => Math.abs(value - values[0]) > 1e-6 * Math.abs(values[0]));
}

export class Fitted {
  readonly description: Description;
  readonly observations: Observations;
  readonly recorded: Recorded;
  /** By fishery and year. */
  readonly catches: readonly (readonly number[])[];
  /** The step with the most catch. Its middle is the operating model's moment, and its ages are that model's. */
  readonly step: number;
  /** What the scenario can only approximate. */
  readonly notes = new Set<string>();

  constructor(readonly results: ModelResults) {
    ({ description: this.description, recorded: this.recorded } = results.model);
    this.observations = results.model.inputs.observations;
    const { fisheries, steps } = this.description;
    this.catches = fisheries.map(
      ({ name }) => (this.observations.fisheries?.find((each) => each.name === name) ?? this.observations).catchTonnes,
    );
    const byStep = steps.map((_, step) =>
      sum(fisheries.map((each, index) => (each.step === step ? sum(this.catches[index]) : 0))),
    );
    this.step = byStep.indexOf(Math.max(...byStep));
    if (byStep.filter((tonnes) => tonnes > 0).length > 1)
      this.notes.add(`All fisheries fish at one moment, the middle of ${steps[this.step].name}.`);
  }

  /** From 1 to the plus group. */
  get ages(): number[] {
    return yearsIn([1, this.description.ages[1]]);
  }

  read(vector: Vector): number[] {
    return this.results.model.reader([vector])(this.results.point)[0];
  }

  valueOf(value: Value): number {
    return typeof value === 'number' ? value : this.read(this.recorded.parameters.vectorOf(value))[0];
  }

  /** A vector by class, as one list for each sex over `ages`. Ages that the fit lacks get `younger`. */
  bySex(vector: Vector, younger = 0): number[][] {
    const [values, { length }] = [this.read(vector), this.recorded.schedules.ages];
    const [youngest] = this.description.ages;
    return this.description.sexes.map((_, sex) =>
      this.ages.map((age) => (age < youngest ? younger : (values[sex * length + age - youngest] ?? values[0]))),
    );
  }

  /** Whether an event of the year comes before a step. */
  precedes(event: 'recruitment' | 'ageing', step: number): boolean {
    return turnoverOf(this.description).some((each) => each.event === event && each.before <= step);
  }

  /** The age of the youngest fish that the fit has in a step. Recruits may not have come yet, or may have aged. */
  youngestIn(step: number): number {
    const [recruited, aged] = [this.precedes('recruitment', step), this.precedes('ageing', step)];
    const areYoungest =
      turnoverOf(this.description)[0].event === 'recruitment' ? recruited && !aged : recruited || !aged;
    return this.description.ages[0] + Number(!areYoungest);
  }

  /** How much older than at the operating model's moment fish are called in another step of the same year. */
  olderIn(step: number): number {
    return Number(this.precedes('ageing', step)) - Number(this.precedes('ageing', this.step));
  }

  /** The year in which the fit's recruits of a year are of age 1 at the operating model's moment. */
  entryYear(year: number): number {
    const recruitsFirst = turnoverOf(this.description)[0].event === 'recruitment';
    return year + 1 - this.description.ages[0] + Number(!recruitsFirst) - Number(this.precedes('ageing', this.step));
  }

  /** The share of the year's natural mortality that comes before a point `share` of the way through a step. */
  mortalityBefore(step: number, share: number): number {
    const shares = this.description.steps.map(({ mortalityShare }) => mortalityShare);
    return sum(shares.slice(0, step)) + share * shares[step];
  }

  /** The option that fixes a value, or estimates it as the fit did. Values are moved by `offset` and kept `within`. */
  optionOf(value: Value, { offset = 0, within: [least, most] = [-Infinity, Infinity] } = {}): number | Section {
    const parameter = this.description.parameters.find(({ name }) => name === value);
    if (!parameter && typeof value === 'string')
      this.notes.add('The estimator holds values that were estimated in pairs at their estimates.');
    if (!parameter || parameter.lower === parameter.upper) return rounded(this.valueOf(value) + offset);
    const kept = (each: number): number => rounded(Math.min(most, Math.max(least, each + offset)));
    const { start, lower, upper, prior, priorOf, transformation } = parameter;
    const isLogUniform = priorOf === 'log' && prior.type === 'uniform';
    const isPlain = prior.type !== 'beta' && !priorOf && !transformation && (offset === 0 || prior.type === 'uniform');
    if (!isPlain && !isLogUniform) this.notes.add(`The estimator has no prior on ${parameter.name}.`);
    return {
      start: typeof start === 'number' ? kept(start) : undefined,
      lower: kept(lower),
      upper: kept(upper),
      prior: isPlain && prior.type !== 'uniform' ? prior : undefined,
    };
  }

  /** As `optionOf`, for a value that is positive and whose prior is log-uniform unless the option gives one. */
  scaleOptionOf(value: Value): number | Section {
    const option = this.optionOf(value, { within: [1e-15, 1e12] });
    const parameter = this.description.parameters.find(({ name }) => name === value);
    return typeof option === 'number' || parameter?.priorOf
      ? option
      : { ...option, prior: option.prior ?? { type: 'uniform' } };
  }
}
