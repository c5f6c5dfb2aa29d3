import type { LengthBins } from '../biology/length-bins.js';
import { valueIn } from '../input/fields.js';
import { LIMITS } from '../input/limits.js';
import { suggest } from '../input/nearest.js';
import { refuse } from '../input/settings.js';
import { tabulate } from '../statistics/vectors.js';
import { readSelectivity } from './population.js';
import { type Reading, yearFilter } from './reading.js';
import type { AgePopulation, Sampling, Scenario, Survey } from './scenario.js';
import type { ScenarioFile } from './schema.js';

type SampleFile = ScenarioFile['observations']['samples'][number];

/** For each of `years`, a source's own sample size or CV if it has any, and else the usual one. 0 where there is none. */
export function sampledIn(
  { samples }: Sampling,
  source: string,
  key: Exclude<keyof SampleFile, 'source'>,
  years: readonly number[],
  usual = 0,
): number[] {
  const own = samples.find((each) => each.source === source)?.[key];
  return years.map((year) => valueIn(own ?? usual, year) ?? 0);
}

export function readSampling(reading: Reading, file: ScenarioFile, population: Scenario['population']): Sampling {
  const { observations } = file;
  if (observations.dispersion.recaptures > 1 && file.recapture === 'expected') {
    refuse(
      reading.settings,
      ['observations', 'dispersion', 'recaptures'],
      'expected recaptures have no variance',
      'Set recapture: sampled',
    );
  }
  checkSamples(reading, file, population);
  const sampled = {
    ages: [observations, ...observations.surveys].some(({ ages_per_year }) => ages_per_year > 0),
    lengths: observations.lengths_per_year > 0,
  };
  for (const kind of ['ages', 'lengths'] as const) {
    if (observations.dispersion[kind] === 1 || sampled[kind]) continue;
    const place = reading.settings.placeOf(['observations', 'dispersion', kind]);
    reading.warnings.push({ ...place, message: `no ${kind} are sampled`, remedy: `Give ${kind}_per_year` });
  }
  return {
    lengthBins: readLengthBins(reading, observations.length_bins_cm),
    agesPerYear: observations.ages_per_year,
    ageingCv: observations.ageing_cv,
    ageingExactBelow: observations.ageing_exact_below,
    ageingMatrix: observations.ageing_matrix,
    samples: observations.samples,
    lengthsPerYear: observations.lengths_per_year,
    ageLengthPairsPerYear: observations.age_length_pairs_per_year,
    cpue: { cv: observations.cpue.cv, boxCv: observations.cpue.box_cv, power: observations.cpue.power },
    dispersion: observations.dispersion,
    surveys: population.model === 'static' ? [] : readSurveys(reading, file, population),
  };
}

function checkSamples(
  { settings, years }: Reading,
  { observations, fishing }: ScenarioFile,
  population: Scenario['population'],
): void {
  const { samples, surveys, ageing_matrix } = observations;
  const names = [...[fishing].flat(), ...surveys].map(({ name }) => name);
  const ages = population.model === 'static' ? 0 : population.maxAge;
  if (ages === 0 && (samples.length > 0 || ageing_matrix))
    refuse(
      settings,
      ['observations', ageing_matrix ? 'ageing_matrix' : 'samples'],
      'a static population cannot use this',
      'Remove it, or use model: age_structured',
    );
  if (ageing_matrix && ageing_matrix.length !== ages)
    refuse(
      settings,
      ['observations', 'ageing_matrix'],
      `the matrix has ${ageing_matrix.length} rows`,
      `Give a row and a column for each age from 1 to ${ages}`,
    );
  samples.forEach(({ source, ...byKey }, index) => {
    const path = ['observations', 'samples', index];
    if (!names.includes(source))
      refuse(settings, [...path, 'source'], `there is no fishery or survey "${source}"`, suggest(source, names));
    if (samples.findIndex((each) => each.source === source) < index)
      refuse(settings, [...path, 'source'], `"${source}" is listed twice`, 'Keep one entry for it');
    const survey = surveys.find(({ name }) => name === source);
    if (!survey && byKey.index_cv !== undefined)
      refuse(
        settings,
        [...path, 'index_cv'],
        'this is for a survey',
        'Give a fishery its index under observations.cpue',
      );
    const active = years.filter(
      (year) =>
        !survey ||
        (year >= survey.years[0] && year <= survey.years[1] && (year - survey.years[0]) % survey.every_years === 0),
    );
    for (const [key, given] of Object.entries(byKey)) {
      const stray = Object.keys(Object(given)).find((year) => !active.includes(Number(year)));
      if (stray !== undefined)
        refuse(
          settings,
          [...path, key],
          `${stray} is not among the years of ${survey ? 'the survey' : 'the scenario'}`,
          'Remove it, or add the year there',
        );
    }
  });
}

function readLengthBins({ settings }: Reading, written: ScenarioFile['observations']['length_bins_cm']): LengthBins {
  const { from, to, width, plus_group } = written;
  const path = ['observations', 'length_bins_cm'];
  const bins = Math.round((to - from) / width);
  if (bins < 1 || Math.abs(from + bins * width - to) > 1e-9 * to) {
    refuse(
      settings,
      path,
      `bins of ${width} cm do not run from ${from} to ${to}`,
      'Make `to` a whole number of widths above `from`',
    );
  }
  if (bins > LIMITS.lengthBins)
    refuse(settings, path, `${bins} bins is past the limit of ${LIMITS.lengthBins}`, 'Widen them');
  return { edgesCm: tabulate(bins + 1, (edge) => from + edge * width), plusGroup: plus_group };
}

function readSurveys(reading: Reading, { observations, fishing }: ScenarioFile, population: AgePopulation): Survey[] {
  const { settings, years } = reading;
  const names = new Set([fishing].flat().map(({ name }) => name));
  return observations.surveys.map((survey, index) => {
    const path = ['observations', 'surveys', index];
    if (names.has(survey.name)) {
      refuse(
        settings,
        [...path, 'name'],
        `another survey or fishery is called "${survey.name}"`,
        'Give each a name of its own',
      );
    }
    names.add(survey.name);
    const isListed = observations.samples.some(({ source }) => source === survey.name);
    if (!isListed && !survey.cv && !survey.ages_per_year && !survey.abundance_at_length_cv) {
      refuse(settings, path, 'this survey observes nothing', 'Give cv, ages_per_year or abundance_at_length_cv');
    }
    const curves = [survey.selectivity].flat();
    return {
      name: survey.name,
      years: years
        .filter(yearFilter(reading, [...path, 'years'], survey.years))
        .filter((_, at) => at % survey.every_years === 0),
      selectivity: readSelectivity(settings, [...path, 'selectivity'], curves, population),
      curves: curves.map(({ curve }) => curve),
      catchability: survey.catchability,
      measure: survey.measure,
      cv: survey.cv,
      agesPerYear: survey.ages_per_year,
      abundanceAtLengthCv: survey.abundance_at_length_cv,
    };
  });
}
