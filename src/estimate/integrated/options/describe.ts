import { LIMITS } from '../../../input/limits.js';
import type { Context } from '../../../observations/assumptions.js';
import type { Observations } from '../../../observations/observations.js';
import { sum } from '../../../statistics/vectors.js';
import { UnsuitableError, assumedRates, requireTonnes } from '../../estimator.js';
import type { Description } from '../description.js';
import { excessOf } from '../size.js';
import { describeSexes } from './biology.js';
import { describeCalendar } from './calendar.js';
import { describeFleet } from './gears.js';
import { describeRecruitment } from './recruitment.js';
import { type Request, required } from './request.js';
import type { Options } from './schema.js';
import { ageingMatrixOf, describeSeries } from './series.js';
import { describeTagging, hasReleasesOutsideBins } from './tagging.js';
import { ParameterList } from './values.js';

/**
 * The model that options ask for, over the context's assumptions. It depends on the observations only through
 * `shapeKey`. Without them it has no series and no tags, which is enough to check most options.
 */
export function describeModel(
  options: Options,
  { years, assumptions }: Pick<Context, 'years' | 'assumptions'>,
  shape?: Observations,
): Description {
  if (shape) requireTonnes(shape);
  assumedRates(assumptions, options);
  const request: Request = { options, assumptions, years, parameters: new ParameterList() };
  const ages = [1, required(options.max_age ?? assumptions.stock?.maxAge, ['max_age'])] as const;
  const { recruitment, meanPenalties } = describeRecruitment(request);
  const sexes = describeSexes(request, ages[1]);
  const ageingMatrix = ageingMatrixOf(request);
  if (ageingMatrix && ageingMatrix.length !== ages[1]) {
    throw new UnsuitableError(
      `the matrix has ${ageingMatrix.length} rows`,
      `Give a row and a column for each age from 1 to ${ages[1]}`,
      ['ageing_matrix'],
    );
  }
  const calendar = describeCalendar(request);
  const fleet = describeFleet(request, calendar, shape);
  const { series = [], catchabilities = [], weights } = shape ? describeSeries(request, fleet, shape) : {};
  const { tagging, weights: tagWeights } = shape ? describeTagging(request, fleet.fisheries, shape) : {};
  const sexed = series.filter(({ name }) => shape?.compositions?.some((each) => each.name === name && each.bySex));
  const gears = fleet.gearsFor(
    series.map(({ sampling }) => sampling),
    sexed.map(({ sampling }) => sampling),
    { ages, sexes },
  );

  const description: Description = {
    years: [years[0], years[years.length - 1]],
    ages,
    sexes,
    steps: calendar.steps,
    spawning: calendar.spawning,
    recruitment,
    gears,
    fisheries: fleet.fisheries,
    tagging,
    series,
    catchabilities,
    weights: { ...weights, ...tagWeights },
    parameters: request.parameters.all,
    meanPenalties,
  };
  if (shape) refuseMismatches(description, shape);
  const excess = excessOf(description, shape);
  if (excess) throw new UnsuitableError(excess.message, excess.remedy);
  return description;
}

/** Observations with the same key can share a description and its recorded model. */
export function shapeKey(observations: Observations): string {
  const { fisheries, lengthBins, releases, tagLengths, catchTonnes, ...rest } = observations;
  const series = [rest.indices, rest.abundancesAtLength, rest.ageLengthSamples, rest.compositions];
  return JSON.stringify([
    rest.years,
    fisheries?.map(({ name }) => name),
    lengthBins,
    hasReleasesOutsideBins(observations),
    [releases, catchTonnes].map((byYear) => byYear.map((amount) => Number(amount > 0))),
    tagLengths?.releases.map(({ fishery, counts, below }) => [
      fishery,
      !below,
      counts.map((row, index) => Number(sum(row) + sum(below?.[index] ?? []) > 0)),
    ]),
    tagLengths?.recaptures.map((row) => row.map((counts) => (counts ? 1 : 0))),
    series.map((list) => list?.map(({ name, source, years }) => [name, source, years])),
    rest.indices?.map(({ measure }) => measure),
    rest.compositions?.map(({ classes, bySex }) => [classes, bySex]),
  ]);
}

function refuseMismatches({ ages, series, tagging }: Description, { compositions = [] }: Observations): void {
  if (series.length === 0 && !tagging) {
    throw new UnsuitableError('there is nothing to fit the integrated model to', 'Add tags, compositions or an index');
  }
  if (tagging && tagging.minAge > ages[1]) {
    throw new UnsuitableError(`no fish is as old as ${tagging.minAge}`, `Give at most ${ages[1]}, the plus group`, [
      'min_tagging_age',
    ]);
  }
  for (const { name, classes } of compositions.filter((each) => series.some(({ name }) => name === each.name))) {
    if (classes !== 'length' && classes.maxAge > ages[1]) {
      throw new UnsuitableError(
        `"${name}" has ages past the model's plus group, ${ages[1]}`,
        `Give a max_age from ${classes.maxAge} to ${LIMITS.ages}`,
        ['max_age'],
      );
    }
    if (classes !== 'length' && classes.minAge < ages[0]) {
      throw new UnsuitableError(`"${name}" has fish of age 0, but recruits enter at age 1`, 'Start its ages at 1');
    }
  }
}
