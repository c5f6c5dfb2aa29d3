// The scenario's `population`, and the estimator's options for the same things.
import { weightAtAge } from '../../biology/schedules.js';
import type { Growth } from '../../biology/schema.js';
import type { Prior, Sex, Value } from '../../estimate/integrated/description.js';
import { type YearRange, yearsIn } from '../../input/fields.js';
import { clamp } from '../../statistics/scalars.js';
import { mean } from '../../statistics/vectors.js';
import { listedCurve, moved, trueCurve } from './curves.js';
import { type Fitted, type Section, differ, rounded, weightedMean } from './fitted.js';

/** The spread of year classes where the fit has no prior that gives one: that of Mormede et al. (2014). */
const USUAL_SIGMA = 0.6;
/** What our files allow of growth's values. */
const GROWTH_LIMITS: Readonly<Record<string, [number, number]>> = {
  t0: [-Infinity, 0.999],
  a: [-5, 5],
  b: [-20, 20],
  cv: [1e-9, 1],
  cv_last: [1e-9, 1],
};

export interface Population {
  /** They begin early enough for every year class that the fit has. */
  readonly years: YearRange;
  readonly population: Section;
  readonly options: Section;
}

export function populationOf(fitted: Fitted): Population {
  const { description, recorded, notes } = fitted;
  const { sexes, recruitment } = description;
  const mortality = naturalMortality(fitted);
  const biology = sexes.map((sex, index) => {
    const growth = growthOf(fitted, index, (value, offset) => rounded(fitted.valueOf(value) + offset)) as Growth;
    return {
      growth,
      weight: { a_t: rounded(sex.weight.a_t), b: sex.weight.b },
      maturity: maturityOf(fitted, index, growth),
    };
  });
  const growthOptions = sexes.map((_, index) => {
    const growth = growthOf(fitted, index, (value, offset, key) =>
      fitted.optionOf(value, { offset, within: GROWTH_LIMITS[key] ?? [1e-3, Infinity] }),
    );
    return Object.values(growth).some((value) => typeof value === 'object' && !Array.isArray(value))
      ? growth
      : undefined;
  });
  if (differ(sexes.map(({ recruitShare }) => recruitShare))) notes.add('The sexes share the recruits equally.');
  if (recruitment.isRicker) notes.add("Recruitment follows Beverton and Holt's curve, not Ricker's.");
  if (description.lognormalLengths) notes.add('Lengths at age are normal, not lognormal.');
  const youngest = fitted.youngestIn(fitted.step);
  if (youngest !== 1)
    notes.add(`The youngest fish are of age 1, not ${youngest}, and selectivities reach down to that age.`);
  if (fitted.entryYear(0) - 1 !== -recruitment.lagYears && recruitment.steepness !== 1)
    notes.add('Recruits come from the SSB of a neighbouring year.');
  if (description.additionalPriors?.some(({ form }) => form !== 'mean'))
    notes.add('The estimator lacks the additional priors, apart from one on the mean strength.');

  const { years, strengths, option, sigma } = yearClasses(fitted);
  const isOwn = (value: Value): boolean => typeof value === 'string';
  return {
    years,
    population: {
      model: 'age_structured',
      b0_t: rounded(fitted.read(recorded.population.unfished.b0)[0]),
      natural_mortality: rounded(mortality.value),
      mortality_before_fishing: rounded(fitted.mortalityBefore(fitted.step, 0.5)),
      max_age: description.ages[1],
      ...(sexes.length > 1 ? { sexes: sexes.map(({ name }, index) => ({ name, ...biology[index] })) } : biology[0]),
      recruitment: {
        steepness: rounded(clamp(fitted.valueOf(recruitment.steepness), 0.2001, 1)),
        sigma: rounded(sigma),
        strengths,
      },
    },
    options: {
      b0_t: recruitment.sizedByR0 ? undefined : fitted.scaleOptionOf(recruitment.b0),
      natural_mortality: mortality.option,
      steepness: isOwn(recruitment.steepness)
        ? fitted.optionOf(recruitment.steepness, { within: [0.2001, 1] })
        : undefined,
      ...(sexes.length === 1 && { growth: growthOptions[0] }),
      ...(sexes.length > 1 &&
        growthOptions.some(Boolean) && {
          sexes: sexes.map(({ name }, index) => ({ name, growth: growthOptions[index] })),
        }),
      year_classes: option,
    },
  };
}

/** Where the fit's differs by sex or age, its mean over the unfished biomass. */
function naturalMortality(fitted: Fitted): { value: number; option?: unknown } {
  const { schedules, population } = fitted.recorded;
  const rates = fitted.read(schedules.naturalMortality().times(schedules.byClass(() => 1)));
  const { sexes } = fitted.description;
  if (!differ(rates) && !sexes[0].mortalityByAge) {
    const [{ naturalMortality: own }] = sexes;
    return {
      value: rates[0],
      option: typeof own === 'string' ? fitted.optionOf(own, { within: [0.001, 10] }) : undefined,
    };
  }
  const value = weightedMean(
    rates,
    fitted.read(population.unfished.numbers.times(schedules.weights({ step: fitted.step, tagged: false }))),
  );
  const range = [Math.min(...rates), Math.max(...rates)].map((rate) => rate.toPrecision(3)).join(' to ');
  fitted.notes.add(
    `Natural mortality is ${value.toPrecision(3)} for all fish: the mean, over the unfished biomass, of rates from ${range}.`,
  );
  return { value, option: schedules.naturalMortality().isConstant ? undefined : 'estimated' };
}

/** The curve moved so that each age has the length that it has in the fishing step. */
function growthOf(
  fitted: Fitted,
  index: number,
  write: (value: Value, offset: number, key: string) => unknown,
): Section {
  const { description, recorded, step } = fitted;
  const { measured, cv_by, ...growth }: Sex['growth'] = description.sexes[index].growth;
  const older = description.steps[step].growthYears;
  const written = (values: Readonly<Record<string, Value | undefined>>): Section =>
    Object.fromEntries(
      Object.entries(values).flatMap(([key, value]) =>
        value === undefined ? [] : [[key, write(value, ['t0', 'tau1', 'tau2'].includes(key) ? -older : 0, key)]],
      ),
    );
  const isCurve =
    !('lengths_cm' in growth) &&
    ('t0' in growth ? fitted.valueOf(growth.t0) - older < 1 : fitted.valueOf(growth.tau1) >= older);
  if (isCurve) return { ...written(growth as Record<string, Value>), cv_by };
  if (measured) fitted.notes.add('Fish grow alike in every year, to the mean of the lengths measured.');
  const [youngest] = description.ages;
  const lengths = fitted.bySex(recorded.schedules.lengths({ step, tagged: false }).means)[index];
  const lengths_cm = lengths.map((length, at) =>
    rounded(at + 1 < youngest ? (lengths[youngest - 1] * (at + 1)) / youngest : length),
  );
  return { lengths_cm, ...written({ cv: growth.cv, cv_last: growth.cv_last }), cv_by };
}

/** Where fish spawn at another age or size than they are fished at, the curve makes up the difference in weight. */
function maturityOf(fitted: Fitted, index: number, growth: Growth): Section {
  const { description, recorded, notes } = fitted;
  const { spawning, steps, sexes } = description;
  const { maturity, weight } = sexes[index];
  const older = fitted.olderIn(spawning.step);
  const isSameTime =
    fitted.mortalityBefore(spawning.step, spawning.share) === fitted.mortalityBefore(fitted.step, 0.5) &&
    (spawning.step < fitted.step || (spawning.step === fitted.step && spawning.share === 0));
  if (!isSameTime)
    notes.add(
      'SSB is taken just before fishing, and not when the assessment takes it. That matters most in years of large catches.',
    );
  const mature = recorded.schedules.maturity();
  const youngest = fitted.youngestIn(spawning.step);
  const present = (byAge: readonly number[]): number[] => byAge.map((value, at) => (at + 1 < youngest ? 0 : value));
  if (older === 0 && steps[spawning.step].growthYears === steps[fitted.step].growthYears) {
    const byAge = present(fitted.bySex(mature)[index]);
    return youngest > 1 ? listedCurve(byAge) : trueCurve(fitted, maturity, byAge);
  }
  notes.add('Maturity is listed by age, and includes the change in age and weight between fishing and spawning.');
  const tonnes = moved(
    present(fitted.bySex(recorded.schedules.weights({ step: spawning.step, tagged: false }, mature))[index]),
    older,
  );
  return listedCurve(weightAtAge(growth, weight, fitted.ages).map((fished, at) => tonnes[at] / fished));
}

function yearClasses(fitted: Fitted): { years: YearRange; strengths: Section; option: Section; sigma: number } {
  const { description, recorded, notes } = fitted;
  const { strengths: given, simplex, standardisedYears } = description.recruitment;
  const [first, last] = description.years;
  const classes = recorded.population.years
    .map(({ year, strength }) => ({
      year,
      entry: fitted.entryYear(year),
      strength: rounded(fitted.read(strength)[0]),
      parameter: description.parameters.find(({ name, lower, upper }) => name === given[year] && lower < upper),
    }))
    .filter(({ entry }) => entry <= last);
  const free = classes.filter(({ year, parameter }) => parameter ?? simplex?.years.includes(year));
  const start = Math.min(
    first,
    ...classes.filter((each) => each.strength !== 1 || free.includes(each)).map(({ entry }) => entry),
  );
  const strengthOf = (year: number): number => classes.find(({ entry }) => entry === year)?.strength ?? 1;
  const strengths = Object.fromEntries(yearsIn([start, last]).map((year) => [year, strengthOf(year)]));

  const standardised = free.filter(({ year }) => standardisedYears.includes(year));
  const estimated = standardised.length > 0 ? standardised : free;
  if (estimated.length < free.length)
    notes.add('The estimator is told the strengths that were estimated but not standardised.');
  const fixed = Object.entries(strengths).filter(
    ([year, strength]) =>
      !estimated.some(({ entry }) => entry === Number(year)) &&
      (strength !== 1 || (Number(year) > estimated[0]?.entry && Number(year) < estimated[estimated.length - 1].entry)),
  );
  const told = fixed.length > 0 ? Object.fromEntries(fixed) : undefined;
  if (estimated.length === 0)
    return { years: [start, last], strengths, option: { form: 'constant', fixed: told }, sigma: USUAL_SIGMA };

  const { parameter } = estimated[0];
  const prior: Prior = simplex?.priors?.[0] ?? parameter?.prior ?? { type: 'uniform' };
  const penalty = [
    ...description.meanPenalties,
    ...(description.additionalPriors ?? []).flatMap((each) => (each.form === 'mean' ? each : [])),
  ].at(0);
  const isMeanOne = Math.abs(mean(estimated.map(({ strength }) => strength)) - 1) < 1e-4;
  const option = {
    years: [estimated[0].entry, estimated[estimated.length - 1].entry],
    form: simplex && isMeanOne ? 'simplex' : standardised.length > 0 && isMeanOne ? 'standardised' : 'free',
    prior:
      prior.type === 'beta'
        ? undefined
        : prior.type === 'lognormal'
          ? { ...prior, sigma: rounded(prior.sigma) }
          : prior,
    lower: parameter && Math.max(1e-6, parameter.lower),
    upper: parameter?.upper,
    mean_penalty: simplex ? undefined : penalty?.multiplier,
    fixed: told,
  };
  return {
    years: [start, last],
    strengths,
    option,
    sigma: prior.type === 'lognormal' ? Math.min(3, prior.sigma) : USUAL_SIGMA,
  };
}
