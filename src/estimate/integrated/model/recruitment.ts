import type { Turnover } from '../../../biology/single-area/stock.js';
import { Matrix } from '../../../inference/tape/matrix.js';
import { type Vector, concat, constant, sumOf } from '../../../inference/tape/vector.js';
import { sum, tabulate } from '../../../statistics/vectors.js';
import type { Description, Recruitment } from '../description.js';
import type { Recording } from './recording.js';
import { priorTerms } from './terms.js';

export interface Unfished {
  readonly b0: Vector;
  readonly r0: Vector;
  /** By class, at the start of a year. */
  readonly numbers: Vector;
  /** Each class's share of the recruits. */
  readonly entry: Vector;
}

export function turnoverOf({ turnover, steps }: Description): Turnover {
  return (
    turnover ?? [
      { event: 'recruitment', before: 0 },
      { event: 'ageing', before: steps.length },
    ]
  );
}

/** The equilibrium without fishing, scaled so that its SSB is B0. */
export function unfishedStock(recording: Recording): Unfished {
  const { description, schedules, parameters } = recording;
  const {
    sexes,
    steps,
    spawning,
    recruitment,
    ages: [youngest],
  } = description;
  const turnover = turnoverOf(description);
  const recruitsFirst = turnover[0].event === 'recruitment';
  const [entry, birthday] = (recruitsFirst ? turnover : turnover.toReversed()).map(({ before }) => before);
  const between = (from: number, to?: number): number => sum(steps.slice(from, to).map((step) => step.mortalityShare));
  /** The share of a year's natural mortality between the last birthday and the start of a step. */
  const sinceBirthday = (step: number, hasAged: boolean): number =>
    hasAged ? between(birthday, step) : between(birthday) + between(0, step);
  const older = schedules.byClass((age) => Number(age > youngest));
  const perRecruit = atBirthday(recording, sinceBirthday(entry, !recruitsFirst));

  const [hasRecruited, hasAged] = [entry <= spawning.step, birthday <= spawning.step];
  const hasYoungest = recruitsFirst ? hasRecruited && !hasAged : hasRecruited || !hasAged;
  const before = sinceBirthday(spawning.step, hasAged);
  const [atStart, atEnd] = [before, before + steps[spawning.step].mortalityShare].map((years) =>
    schedules.survival(years),
  );
  const spawners = perRecruit
    .times(hasYoungest ? 1 : older)
    .times(atStart.times(1 - spawning.share).plus(atEnd.times(spawning.share)));
  const size = parameters.vectorOf(recruitment.b0);
  const ssbPerRecruit = spawners.dot(schedules.weights({ step: spawning.step, tagged: false }, schedules.maturity()));
  const r0 = recruitment.sizedByR0 ? size : size.over(ssbPerRecruit);
  return {
    b0: recruitment.sizedByR0 ? size.times(ssbPerRecruit) : size,
    r0,
    numbers: perRecruit
      .times(recruitsFirst ? older : 1)
      .times(schedules.survival(sinceBirthday(0, false)))
      .times(r0),
    entry: schedules.byClass((age, sex) => (age === youngest ? sexes[sex].recruitShare : 0)),
  };
}

/** Unfished numbers per recruit just after a birthday. The youngest are counted back from their arrival, `delay` later. */
function atBirthday({ description, schedules }: Recording, delay: number): Vector {
  const {
    sexes,
    ages: [youngest, oldest],
  } = description;
  const { length } = schedules.ages;
  const mortality = schedules.naturalMortality();
  const yearsSpent = (): Matrix =>
    Matrix.ofRows(
      tabulate(length, (age) => tabulate(length, (earlier) => Number(earlier < age) - (earlier === 0 ? delay : 0))),
    );
  const logSurvivors = sexes.some(({ mortalityByAge }) => mortalityByAge)
    ? yearsSpent().times(mortality).negated()
    : mortality.times(schedules.byClass((age) => youngest - age + delay));
  const withPlusGroup = logSurvivors.exp().over(
    schedules
      .survival(1)
      .times(schedules.byClass((age) => Number(age === oldest)))
      .from(1),
  );
  return withPlusGroup.times(schedules.byClass((_, sex) => sexes[sex].recruitShare));
}

/** Recruits over R0, as a function of x = SSB / B0: x / (1 − (5s − 1)/(4s)·(1 − x)), or Ricker's x·(5s)^(1.25(1 − x)). */
export function stockRecruitCurve({ description: { recruitment }, parameters }: Recording): (status: Vector) => Vector {
  const steepness = parameters.vectorOf(recruitment.steepness);
  if (recruitment.isRicker) return (status) => status.times(steepness.times(5).pow(status.from(1).times(1.25)));
  if (recruitment.steepness === 1) return () => constant(1);
  const slope = steepness.times(5).minus(1).over(steepness.times(4));
  const intercept = slope.from(1);
  return (status) => status.over(status.times(slope).plus(intercept));
}

/** The name by which a prior can refer to the strength of a year's recruits, before or after any standardising. */
export function strengthName(year: number, standardised: boolean): string {
  return `${standardised ? 'standardised' : 'raw'} strength of ${year}`;
}

/** The strength of each year's recruits. */
export function yearClassStrengths(recording: Recording): Vector[] {
  const { strengths, standardisedYears, simplex } = recording.description.recruitment;
  const byYear = new Map(recording.years.map((year) => [year, recording.parameters.vectorOf(strengths[year] ?? 1)]));
  if (simplex)
    simplexStrengths(recording, simplex).forEach((strength, index) => byYear.set(simplex.years[index], strength));
  byYear.forEach((strength, year) => recording.parameters.define(strengthName(year, false), strength));
  if (standardisedYears.length > 0) {
    const raw = concat(standardisedYears.map((year) => byYear.get(year) ?? 1));
    const standardised = raw.over(raw.sum().over(raw.length));
    standardisedYears.forEach((year, index) => byYear.set(year, standardised.at(index)));
  }
  byYear.forEach((strength, year) => recording.parameters.define(strengthName(year, true), strength));
  return recording.years.map((year) => byYear.get(year) ?? constant(1));
}

/** Breaks a stick of length K: piece k takes z = logistic(y_k − ln(K − k)) of what remains, and the last the rest. */
function simplexStrengths(
  { parameters, terms }: Recording,
  { years, coordinates, priors }: NonNullable<Recruitment['simplex']>,
): Vector[] {
  let remaining = constant(1);
  const logSlopes: Vector[] = [];
  const pieces = coordinates.map((coordinate, index) => {
    const logit = parameters.vectorOf(coordinate).minus(Math.log(coordinates.length - index));
    const [piece, left] = [logit.logistic().times(remaining), logit.negated().logistic()];
    logSlopes.push(piece.times(left).log());
    remaining = remaining.times(left);
    return piece;
  });
  const strengths = [...pieces, remaining].map((piece) => piece.times(years.length));
  if (!priors) return strengths;
  terms.push(
    ...priorTerms(
      years.map((year, index) => ({ name: `year_class.${year}`, value: strengths[index], prior: priors[index] })),
    ),
    { name: 'jacobian.year_classes', kind: 'jacobian', value: sumOf(logSlopes).negated() },
  );
  return strengths;
}
