import { type Vector, concat, constant, sumOf } from '../../../inference/tape/vector.js';
import type { Recruitment } from '../description.js';
import type { Recording } from './recording.js';
import { priorTerms } from './terms.js';

export interface Unfished {
  readonly b0: Vector;
  readonly r0: Vector;
  /** By class, at the start of a year and before its recruits. */
  readonly numbers: Vector;
  /** Each class's share of the recruits. */
  readonly entry: Vector;
}

/** The equilibrium without fishing, scaled so that its SSB is B0. */
export function unfishedStock({ description, schedules, parameters }: Recording): Unfished {
  const {
    sexes,
    steps,
    spawning,
    ages: [youngest, oldest],
  } = description;
  const survivors = schedules
    .naturalMortality()
    .times(schedules.byClass((age) => youngest - age))
    .exp();
  const withPlusGroup = survivors.over(
    schedules
      .survival(1)
      .times(schedules.byClass((age) => Number(age === oldest)))
      .from(1),
  );
  const perRecruit = withPlusGroup.times(schedules.byClass((_, sex) => sexes[sex].recruitShare));

  const before = steps.slice(0, spawning.step).reduce((total, { mortalityShare }) => total + mortalityShare, 0);
  const [atStart, atEnd] = [before, before + steps[spawning.step].mortalityShare].map((years) =>
    schedules.survival(years),
  );
  const spawners = perRecruit.times(atStart.times(1 - spawning.share).plus(atEnd.times(spawning.share)));
  const b0 = parameters.vectorOf(description.recruitment.b0);
  const r0 = b0.over(spawners.dot(schedules.weights({ step: spawning.step, tagged: false }, schedules.maturity())));
  return {
    b0,
    r0,
    numbers: perRecruit.times(schedules.byClass((age) => Number(age > youngest))).times(r0),
    entry: schedules.byClass((age, sex) => (age === youngest ? sexes[sex].recruitShare : 0)),
  };
}

/** Beverton and Holt's recruits over R0, as a function of x = SSB / B0: x / (1 − (5s − 1)/(4s)·(1 − x)). */
export function stockRecruitCurve({ description, parameters }: Recording): (status: Vector) => Vector {
  if (description.recruitment.steepness === 1) return () => constant(1);
  const steepness = parameters.vectorOf(description.recruitment.steepness);
  const slope = steepness.times(5).minus(1).over(steepness.times(4));
  const intercept = slope.from(1);
  return (status) => status.over(status.times(slope).plus(intercept));
}

/** The strength of each year's recruits. */
export function yearClassStrengths(recording: Recording): Vector[] {
  const { strengths, standardisedYears, simplex } = recording.description.recruitment;
  const byYear = new Map(recording.years.map((year) => [year, recording.parameters.vectorOf(strengths[year] ?? 1)]));
  if (simplex)
    simplexStrengths(recording, simplex).forEach((strength, index) => byYear.set(simplex.years[index], strength));
  if (standardisedYears.length > 0) {
    const raw = concat(standardisedYears.map((year) => byYear.get(year) ?? 1));
    const standardised = raw.over(raw.sum().over(raw.length));
    standardisedYears.forEach((year, index) => byYear.set(year, standardised.at(index)));
  }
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
