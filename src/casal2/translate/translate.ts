import type { ModelAndData, Parameter, Series } from '../../estimate/integrated/description.js';
import { sum } from '../../statistics/vectors.js';
import { AlreadyRefused, type Configuration } from '../configuration.js';
import { Calendar } from './calendar.js';
import { Estimates } from './estimates.js';
import { readFrame, soleProcess } from './frame.js';
import { readSizes } from './growth.js';
import { readMortality } from './mortality.js';
import { checkLikelihood } from './observed.js';
import { Partition } from './partition.js';
import { readAdditionalPriors } from './priors.js';
import { readRecruitment, readSpawning } from './recruitment.js';
import { readLosses } from './releases.js';
import { Selectivities } from './selectivities.js';
import { readCatchabilities, readComposition, readIndex } from './series.js';
import { readTags } from './tags.js';
import { TimeVarying } from './time-varying.js';
import type { Translation } from './translation.js';

const COMPOSITIONS = [
  'proportions_at_age',
  'proportions_at_length',
  'process_removals_by_age',
  'process_removals_by_length',
];

/** Each part is read even where another has been refused, so that the user hears of everything at once. */
export function translate(
  config: Configuration,
  freed: ReadonlySet<string>,
): ModelAndData & Pick<Estimates, 'headings'> {
  config.attemptEach(config.all('observation'), (block) => checkLikelihood(config, block));
  const translation = begin(config, freed);
  const { calendar, partition, estimates, selectivities, years, categories } = translation;
  config.attempt(() => {
    const ageing = soleProcess(translation, 'ageing');
    partition.coverage(categories.listOf(ageing, 'categories'), ageing.placeOf('categories'));
  });
  const recruitment = config.attempt(() => readRecruitment(translation));
  const spawning = config.attempt(() => readSpawning(translation));
  const sizes = config.attempt(() => readSizes(translation));
  const mortality = config.attempt(() => readMortality(translation));
  const fisheries = mortality?.fisheries.length === mortality?.catches.length ? mortality?.fisheries : undefined;
  const losses = readLosses(translation);
  const tags = readTags(translation, losses);
  const indices = config.attemptEach(config.all('observation', 'abundance', 'biomass'), (block) =>
    readIndex(translation, block),
  );
  const compositions = config.attemptEach(config.all('observation', ...COMPOSITIONS), (block) =>
    readComposition(translation, block, fisheries),
  );
  const observed = [...indices, ...compositions];
  const series = observed.map((each) => each.series);
  const catchabilities = readCatchabilities(translation, series);
  estimates.settle();
  const additionalPriors = readAdditionalPriors(translation);
  translation.timeVarying.finish();
  const { parameters, formulas } = estimates.finish();
  if (sizes?.bySex.some(({ taggedGrowth }) => taggedGrowth)) refuseCurvesOfLength(config);
  if (!recruitment || !spawning || !sizes || !mortality || config.problems.length > 0) throw new AlreadyRefused();

  const description: ModelAndData['description'] = {
    years: translation.yearRange,
    ages: translation.ages,
    sexes: partition.untagged.map((name, sex) => ({
      name,
      recruitShare: partition.recruitShares[sex],
      ...mortality.bySex[sex],
      maturity: spawning.maturity[sex],
      ...sizes.bySex[sex],
    })),
    steps: calendar.steps.map(({ name, origin, processes }, index) => ({
      name,
      mortalityShare: mortality.shares[index],
      tagLossShare: (losses.shares ?? mortality.shares)[index],
      tagsLostFirst: processes[0]?.type === 'tag_loss',
      growthYears: sizes.growthYears[origin],
      maxHarvestRate: mortality.fisheries.find(({ step }) => step === index)?.maxHarvestRate ?? 1,
    })),
    turnover: calendar.turnover,
    spawning: spawning.moment,
    recruitment,
    gears: selectivities.gears,
    fisheries: mortality.fisheries,
    tagging: tags.tagging,
    series,
    catchabilities,
    weights: { ...Object.fromEntries(observed.map(({ series, weight }) => [series.name, weight])), ...tags.weights },
    parameters: parameters.map((parameter) => offZero(parameter, series)),
    formulas,
    meanPenalties: [],
    additionalPriors,
    lognormalLengths: sizes.lognormalLengths,
    approximateNormal: sizes.approximateNormal,
  };
  const observations = {
    years,
    catchTonnes: years.map((_, index) => sum(mortality.catches.map(({ catchTonnes }) => catchTonnes[index]))),
    fisheries: mortality.catches,
    lengthBins: translation.lengthBins,
    ...tags.data,
    indices: indices.map(({ data }) => data),
    compositions: compositions.map(({ data }) => data),
  };
  return { description, observations, headings: estimates.headings };
}

/** A process error near 0 has next to no gradient, least of all on the log scale, so a fit would stay there. */
function offZero(parameter: Parameter, series: readonly Series[]): Parameter {
  const { name, start, lower, upper, priorOf } = parameter;
  if (!series.some(({ processError }) => processError === name)) return parameter;
  const moved = Number(start) < 0.01 ? Math.max(lower, Math.min(0.1, (lower + upper) / 2)) : start;
  return { ...parameter, start: moved, scale: priorOf ? 'log' : 'linear' };
}

function refuseCurvesOfLength(config: Configuration): void {
  config.attemptEach(config.all('selectivity'), (block) => {
    if (block.flag('length_based', false))
      block.unsupported(
        'length_based',
        'this is not supported where tagged fish grow in their own way',
        'give all the fish of a sex one @age_length',
      );
  });
}

function begin(config: Configuration, freed: ReadonlySet<string>): Translation {
  const estimates = new Estimates(config, freed);
  const frame = readFrame(config);
  const partition = new Partition(frame);
  const timeVarying = new TimeVarying(frame, estimates);
  return {
    ...frame,
    timeVarying,
    estimates,
    partition,
    calendar: new Calendar(frame),
    selectivities: new Selectivities(frame, partition, estimates, timeVarying),
  };
}
