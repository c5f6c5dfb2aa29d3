import { type Operand, type Vector, concat, constant } from '../../../inference/tape/vector.js';
import { shares, sumOver, tabulate } from '../../../statistics/vectors.js';
import type { Tagging } from '../description.js';
import type { Population } from '../model/population.js';
import type { Recording } from '../model/recording.js';
import { ALMOST_NO_FISH } from '../model/releases.js';
import { inLengthBins, numbersAtLength, sampled } from '../model/samples.js';
import { lengthColumns } from './columns.js';
import { FLOOR, type RecordedSeries, yearOf } from './series.js';
import { type CohortSample, cohortSamplesOf } from './tagged-cohorts.js';

type Cells = Pick<RecordedSeries, 'observed' | 'expected' | 'precision' | 'parts'>;

/** A series for each cohort. They are recorded as one long vector, since long vectors replay fastest. */
export function recordRecaptures(recording: Recording, population: Population, tagging: Tagging): RecordedSeries[] {
  const cohortSamples = cohortSamplesOf(recording, population, tagging);
  if (cohortSamples.length === 0) return [];
  const { byLength } = tagging.recaptures;
  const columns = byLength ? lengthColumns(recording) : [{}];
  const first = recording.years[0];
  const reported = recording.dataVectors.rows(
    cohortSamples,
    columns.length,
    ({ cohort, year, reported }, { recaptureMultipliers }) =>
      reported * (recaptureMultipliers?.[cohort.year - first]?.[year - first] ?? 1),
  );
  const weight = recording.dataVectors.rows(
    cohortSamples,
    columns.length,
    ({ cohort }, { weights }) => 1 / (weights[cohort.name]?.dispersion ?? 1),
  );
  const cells = byLength
    ? binomial(recording, population, tagging, cohortSamples, reported, weight)
    : poisson(recording, cohortSamples, reported, weight);

  return tagging.cohorts.flatMap((cohort): RecordedSeries[] => {
    const years = cohortSamples.filter((each) => each.cohort === cohort).map(({ year }) => year);
    if (years.length === 0) return [];
    const start = cohortSamples.findIndex((each) => each.cohort === cohort) * columns.length;
    const own = (all: Vector): Vector => all.slice(start, start + years.length * columns.length);
    const [observed, expected, precision, ...parts] = [
      cells.observed,
      cells.expected,
      cells.precision,
      ...cells.parts,
    ].map(own);
    return [{ name: cohort.name, kind: 'recaptures', years, columns, observed, expected, precision, parts }];
  });
}

/**
 * Of n fish scanned in a length bin, m are reported with a cohort's tags, each with chance p = detection × tagged / all:
 * −ln C(n, m) − m·ln Z(p) − (n − m)·ln Z(1 − p), over the dispersion (Mormede et al. 2014, equation B3).
 */
function binomial(
  recording: Recording,
  population: Population,
  tagging: Tagging,
  cohortSamples: readonly CohortSample[],
  reported: Vector,
  weight: Vector,
): Cells {
  const {
    schedules,
    dataVectors,
    years: [first],
  } = recording;
  const { sampling, floor = FLOOR } = tagging.recaptures;
  const years = [...new Set(cohortSamples.map(({ year }) => year))];
  const samples = years.map((year) => sampled(recording, yearOf(population, year), sampling));
  const bins = lengthColumns(recording).length;
  const perFish = numbersAtLength(schedules, samples)
    .plus(ALMOST_NO_FISH)
    .into(overlapByLength(recording, tagging, years.length))
    .blocks(bins);
  const times = cohortSamples.map(({ year }) => ({ step: samples[0].step, year }));
  const tagged = inLengthBins(
    schedules,
    times,
    true,
    cohortSamples.map(({ fish }) => fish),
  ).blocks(bins);
  const chance = concat(
    cohortSamples.map(({ year }, index) => tagged[index].times(perFish[years.indexOf(year)])),
  ).times(reported);

  const scanned = dataVectors.rows(
    cohortSamples,
    bins,
    ({ cohort, year }, { observations }) =>
      cohort.scanned?.[year] ?? observations.tagLengths?.scanned[year - first] ?? 0,
  );
  const observed = dataVectors.rows(
    cohortSamples,
    bins,
    ({ cohort, year }, { observations }) => observations.tagLengths?.recaptures[cohort.year - first][year - first] ?? 0,
  );
  const recaptured = observed.min(scanned);
  const others = scanned.minus(recaptured);
  const parts = [
    logFactorial(recaptured).plus(logFactorial(others)).minus(logFactorial(scanned)).times(weight),
    chance.binomialLog(recaptured.times(weight).from(0), others.times(weight).from(0), floor),
  ];
  return { observed, expected: chance.times(scanned), precision: scanned, parts };
}

/** Without lengths, a cohort's recaptures m in a year are Poisson about the tags e in the catch: e − m·ln Z(e) + ln m!. */
function poisson(
  { dataVectors, years: [first] }: Recording,
  cohortSamples: readonly CohortSample[],
  reported: Vector,
  weight: Vector,
): Cells {
  const expected = concat(cohortSamples.map(({ fish }) => fish.sum())).times(reported);
  const observed = dataVectors.rows(
    cohortSamples,
    1,
    ({ cohort, year }, { observations }) => observations.recaptures[cohort.year - first][year - first],
  );
  const parts = [expected.minus(expected.weightedLog(observed, FLOOR)).plus(logFactorial(observed)).times(weight)];
  return { observed, expected, precision: dataVectors.rows(cohortSamples, 1, () => 1), parts };
}

function logFactorial(count: Vector): Vector {
  return count.plus(1).logGamma();
}

/**
 * Where young and old fish move differently, so does their overlap, and the lengths of the recaptures would mislead the
 * model about the stock's. This gives e^(slope·z) by length bin, once for each year, where z is the bin's standard score
 * among the recaptures, kept within ±2. It is scaled so that the overlap over all lengths stays as it was.
 */
function overlapByLength(recording: Recording, { overlapByLength: slope }: Tagging, years: number): Operand {
  if (slope === undefined) return 1;
  const bins = tabulate(lengthColumns(recording).length, (bin) => bin);
  const seen = recording.dataVectors.add(bins.length, ({ observations }) => {
    const rows = observations.tagLengths?.recaptures.flat() ?? [];
    return shares(bins.map((bin) => sumOver(rows, (row) => row?.[bin] ?? 0) + ALMOST_NO_FISH));
  });
  const deviations = constant(bins).minus(seen.dot(constant(bins)));
  const scores = deviations.over(seen.dot(deviations.squared()).max(ALMOST_NO_FISH).sqrt()).max(-2).min(2);
  const relative = scores.times(recording.parameters.vectorOf(slope)).exp();
  return relative.times(seen.dot(relative.into(1))).gather(tabulate(years, () => bins).flat());
}
