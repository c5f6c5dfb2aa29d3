import type { ModelAndData } from '../../estimate/integrated/description.js';
import { sum } from '../../statistics/vectors.js';
import { AlreadyRefused, type Configuration } from '../configuration.js';
import { Calendar } from './calendar.js';
import { Estimates } from './estimates.js';
import { readFrame, soleProcess } from './frame.js';
import { readSizes } from './growth.js';
import { readMortality } from './mortality.js';
import { Partition } from './partition.js';
import { readRecruitment, readSpawning } from './recruitment.js';
import { readLosses } from './releases.js';
import { Selectivities } from './selectivities.js';
import { readCatchabilities, readComposition, readIndex } from './series.js';
import { readTags } from './tags.js';
import type { Translation } from './translation.js';

const COMPOSITIONS = [
  'proportions_at_age',
  'proportions_at_length',
  'process_removals_by_age',
  'process_removals_by_length',
];

/** Each part is read even where another has been refused, so that the user hears of everything at once. */
export function translate(config: Configuration): ModelAndData & { logNames: ReadonlyMap<string, string> } {
  const translation = begin(config);
  const { calendar, partition, estimates, selectivities, years, categories } = translation;
  config.attempt(() => {
    const ageing = soleProcess(translation, 'ageing');
    partition.coverage(categories.listOf(ageing, 'categories'), ageing.placeOf('categories'));
  });
  const recruits = config.attempt(() => readRecruitment(translation));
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
  const parameters = estimates.finish();
  if (!recruits || !spawning || !sizes || !mortality) throw new AlreadyRefused();

  const description: ModelAndData['description'] = {
    years: translation.yearRange,
    ages: translation.ages,
    sexes: partition.untagged.map((name, sex) => ({
      name,
      recruitShare: recruits.shares[sex],
      naturalMortality: mortality.natural[sex],
      maturity: spawning.maturity[sex],
      ...sizes.bySex[sex],
    })),
    steps: calendar.steps.map(({ name, origin }, index) => ({
      name,
      mortalityShare: mortality.shares[index],
      tagLossShare: (losses.shares ?? mortality.shares)[index],
      growthYears: sizes.growthYears[origin],
      maxHarvestRate: mortality.fisheries.find(({ step }) => step === index)?.maxHarvestRate ?? 1,
    })),
    spawning: spawning.moment,
    recruitment: recruits.recruitment,
    gears: selectivities.gears,
    fisheries: mortality.fisheries,
    tagging: tags.tagging,
    series,
    catchabilities,
    weights: { ...Object.fromEntries(observed.map(({ series, weight }) => [series.name, weight])), ...tags.weights },
    parameters,
    meanPenalties: recruits.meanPenalties,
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
  return { description, observations, logNames: estimates.logNames };
}

function begin(config: Configuration): Translation {
  const estimates = new Estimates(config);
  const frame = readFrame(config);
  const partition = new Partition(frame);
  return {
    ...frame,
    estimates,
    partition,
    calendar: new Calendar(frame),
    selectivities: new Selectivities(frame, partition, estimates),
  };
}
