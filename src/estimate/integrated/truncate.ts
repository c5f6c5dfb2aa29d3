import { yearsIn } from '../../input/fields.js';
import type { Observations } from '../../observations/observations.js';
import type { ByCalendarYear, Description, ModelAndData, Recruitment, Value } from './description.js';
import { strengthName } from './model/recruitment.js';

/**
 * The assessment as it stood `count` years earlier. The year classes that are estimated also end that many years
 * sooner, so that the last of them has been seen for as long as before.
 */
export function withoutLastYears({ description, observations }: ModelAndData, count: number): ModelAndData {
  const [first, last] = [description.years[0], description.years[1] - count];
  if (!Number.isInteger(count) || count < 0 || last < first) throw new RangeError(`${count} years cannot be dropped`);
  const earlier = observationsUpTo(observations, last);
  const { compositions = [], indices = [], abundancesAtLength = [], ageLengthSamples = [] } = earlier;
  const names = [...compositions, ...indices, ...abundancesAtLength, ...ageLengthSamples].map(({ name }) => name);
  const series = description.series.filter(({ name }) => names.includes(name));
  const catchabilities = description.catchabilities.filter(({ name }) =>
    series.some((each) => each.catchability === name),
  );
  const { tagging } = description;

  const shortened: Description = {
    ...description,
    years: [first, last],
    recruitment: recruitmentUpTo(description.recruitment, count, last),
    gears: description.gears.map((gear) => ({
      ...gear,
      shifts: gear.shifts && upTo(gear.shifts, last),
      byYear: gear.byYear && upTo(gear.byYear, last),
    })),
    series,
    catchabilities,
    tagging: tagging && {
      ...tagging,
      releases: tagging.releases.filter(({ year }) => year <= last),
      cohorts: tagging.cohorts
        .filter(({ year }) => year <= last)
        .map((cohort) => ({ ...cohort, recaptureYears: cohort.recaptureYears.filter((year) => year <= last) })),
    },
  };
  return { description: withoutIdleParameters(shortened), observations: earlier };
}

/** Drops the gears that nothing samples or fishes with, and then the parameters that nothing refers to. */
export function withoutIdleParameters(description: Description): Description {
  const { fisheries, series, tagging, sexes, recruitment, catchabilities } = description;
  const samplings = [...series, ...(tagging ? [tagging.recaptures, ...tagging.releases] : [])].map(
    ({ sampling }) => sampling,
  );
  const inUse = [...fisheries, ...samplings].map((each) => ('gear' in each ? each.gear : undefined));
  const gears = description.gears.filter(({ name }) => inUse.includes(name));
  const { formulas = {} } = description;
  const withOperands = (value: unknown): unknown[] =>
    typeof value === 'string' && Object.hasOwn(formulas, value)
      ? [value, ...formulas[value].operands.flatMap(withOperands)]
      : [value];
  const strengths = yearsIn(description.years).flatMap((year) => [strengthName(year, false), strengthName(year, true)]);
  const errors = series.map(({ processError }) => processError);
  const used = new Set(
    leavesOf([sexes, recruitment, gears, catchabilities, errors, strengths, tagging]).flatMap(withOperands),
  );
  const isUsed = (value: Value): boolean =>
    typeof value === 'number' ||
    used.has(value) ||
    (Object.hasOwn(formulas, value) && formulas[value].operands.every(isUsed));
  return {
    ...description,
    gears,
    parameters: description.parameters.filter(({ name }) => used.has(name)),
    meanPenalties: description.meanPenalties
      .map((penalty) => ({ ...penalty, values: penalty.values.filter(isUsed) }))
      .filter(({ values }) => values.length > 0),
    additionalPriors: description.additionalPriors
      ?.map((prior) => ({ ...prior, values: prior.values.filter(isUsed) }))
      .filter((prior) => prior.values.length > (prior.form === 'smoothing' ? prior.order : 0)),
  };
}

function leavesOf(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leavesOf) : [value];
}

function recruitmentUpTo(recruitment: Recruitment, count: number, last: number): Recruitment {
  const { strengths, standardisedYears, simplex } = recruitment;
  const estimated = Object.keys(strengths)
    .map(Number)
    .filter((year) => typeof strengths[year] === 'string');
  const lastEstimated = Math.max(...estimated, ...(simplex?.years ?? [])) - count;
  const isKept = (year: number): boolean =>
    year <= last && (year <= lastEstimated || !(estimated.includes(year) || simplex?.years.includes(year)));
  const years = simplex?.years.filter(isKept) ?? [];
  return {
    ...recruitment,
    strengths: Object.fromEntries(Object.entries(strengths).filter(([year]) => isKept(Number(year)))),
    standardisedYears: standardisedYears.filter(isKept),
    simplex:
      simplex && years.length > 1
        ? {
            years,
            coordinates: simplex.coordinates.slice(0, years.length - 1),
            priors: simplex.priors?.slice(0, years.length),
          }
        : undefined,
  };
}

function upTo<Item>(byYear: ByCalendarYear<Item>, last: number): ByCalendarYear<Item> {
  return Object.fromEntries(Object.entries(byYear).filter(([year]) => Number(year) <= last));
}

function observationsUpTo(observations: Observations, last: number): Observations {
  const { years, catchTonnes, catchNumbers, releases, recaptures, fisheries, boxes, tagLengths } = observations;
  const cut = <Item>(byYear: readonly Item[]): Item[] => byYear.slice(0, last - years[0] + 1);
  const cutSeries = <Series extends { readonly years: readonly number[] }>(
    list?: readonly Series[],
  ): Series[] | undefined =>
    list
      ?.map((series) => {
        const kept = (values: unknown): unknown =>
          Array.isArray(values) ? values.filter((_, row) => series.years[row] <= last) : values;
        return Object.fromEntries(Object.entries(series).map(([key, values]) => [key, kept(values)])) as Series;
      })
      .filter((series) => series.years.length > 0);
  return {
    years: cut(years),
    catchTonnes: cut(catchTonnes),
    catchNumbers: catchNumbers && cut(catchNumbers),
    releases: cut(releases),
    recaptures: cut(recaptures).map(cut),
    fisheries: fisheries?.map((fishery) => ({ ...fishery, catchTonnes: cut(fishery.catchTonnes) })),
    boxes: boxes && {
      releases: cut(boxes.releases),
      catchTonnes: cut(boxes.catchTonnes),
      catchNumbers: boxes.catchNumbers && cut(boxes.catchNumbers),
      cpue: cut(boxes.cpue),
      effort: boxes.effort && cut(boxes.effort),
      recaptures: boxes.recaptures?.filter(({ recaptureYear }) => recaptureYear <= last),
    },
    lengthBins: observations.lengthBins,
    tagLengths: tagLengths && {
      releases: tagLengths.releases.map((source) => ({
        ...source,
        counts: cut(source.counts),
        below: source.below && cut(source.below),
      })),
      scanned: cut(tagLengths.scanned),
      recaptures: cut(tagLengths.recaptures).map(cut),
    },
    compositions: cutSeries(observations.compositions),
    indices: cutSeries(observations.indices),
    abundancesAtLength: cutSeries(observations.abundancesAtLength),
    ageLengthSamples: cutSeries(observations.ageLengthSamples),
  };
}
