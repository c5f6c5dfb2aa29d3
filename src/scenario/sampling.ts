import type { LengthBins } from '../biology/length-bins.js';
import { LIMITS } from '../input/limits.js';
import { refuse } from '../input/settings.js';
import { tabulate } from '../statistics/vectors.js';
import { readSelectivity } from './population.js';
import { type Reading, yearFilter } from './reading.js';
import type { AgePopulation, Sampling, Scenario, Survey } from './scenario.js';
import type { ScenarioFile } from './schema.js';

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
  return {
    lengthBins: readLengthBins(reading, observations.length_bins_cm),
    agesPerYear: observations.ages_per_year,
    ageingCv: observations.ageing_cv,
    lengthsPerYear: observations.lengths_per_year,
    ageLengthPairsPerYear: observations.age_length_pairs_per_year,
    cpue: { cv: observations.cpue.cv, boxCv: observations.cpue.box_cv, power: observations.cpue.power },
    dispersion: observations.dispersion,
    surveys: population.model === 'static' ? [] : readSurveys(reading, file, population),
  };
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
    if (!survey.cv && !survey.ages_per_year && !survey.abundance_at_length_cv) {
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
