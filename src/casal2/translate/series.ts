// Indices and compositions.
import type { Catchability, Fishery, Sampling, Series, SeriesWeight } from '../../estimate/integrated/description.js';
import { suggest } from '../../input/nearest.js';
import type { Composition, Index } from '../../observations/observations.js';
import { shares, sum } from '../../statistics/vectors.js';
import { AlreadyRefused } from '../configuration.js';
import type { Block } from '../syntax/block.js';
import { ageingErrorOf } from './ageing-error.js';
import { binsOf, countOf, yearsOf } from './frame.js';
import { floorOf, groupsOf, stockSampling } from './observed.js';
import type { Coverage } from './partition.js';
import { priorOf, priorsOfNuisance } from './priors.js';
import type { Translation } from './translation.js';

interface Read<Data> {
  readonly series: Series;
  readonly data: Data;
  readonly weight: SeriesWeight;
}

export function readIndex(translation: Translation, block: Block): Read<Index> {
  const { label: name } = block;
  const groups = groupsOf(translation, block, false);
  const years = yearsOf(translation, block);
  const rows = block.rowsByYear('obs', years, [2]);
  const empty = rows.findIndex((row) => row.includes(0));
  if (empty >= 0)
    block.refuse('obs', `the value or CV of ${years[empty]} is 0`, 'Give positive ones, or leave the year out');
  const processError = translation.estimates.scalar(block, 'process_error', { min: 0 }, 0);
  const measure = block.type === 'biomass' ? 'biomass' : 'numbers';
  return {
    series: {
      name,
      sampling: stockSampling(translation, block, groups),
      catchability: translation.config.namedBy(block, 'catchability').label,
      ...commonTo(translation, block),
      ...(typeof processError === 'string' && { processError }),
    },
    data: { name, source: name, years, measure, values: rows.map(([value]) => value), cvs: rows.map(([, cv]) => cv) },
    weight: typeof processError === 'number' ? { processError } : {},
  };
}

function commonTo({ config }: Translation, block: Block): Pick<Series, 'floor' | 'likelihoodMultiplier'> {
  if (block.number('likelihood_multiplier', { min: 0 }, 1) === 0)
    config.warn(
      block.placeOf('likelihood_multiplier'),
      'at 0, these data take no part in the fit',
      'Check that this is meant',
    );
  return { floor: floorOf(block), likelihoodMultiplier: block.number('likelihood_multiplier', { min: 0 }, 1) };
}

export function readCatchabilities(translation: Translation, series: readonly Series[]): Catchability[] {
  const { config, estimates } = translation;
  const used = config
    .all('catchability')
    .filter(({ label }) => series.some(({ catchability }) => catchability === label));
  return config.attemptEach(used, (block): Catchability => {
    if (block.type === 'free') return { name: block.label, q: estimates.scalar(block, 'q', { above: 0 }) };
    const [own, second] = priorsOfNuisance(translation, block);
    second?.refuse('parameter', 'this q has a prior already', 'Keep one');
    const prior = own && priorOf(own, 1);
    const lower = Math.max(1e-100, block.number('lower_bound', { min: 0 }, 0));
    return {
      name: block.label,
      nuisance: {
        logUniform: prior?.type === 'log_uniform',
        ...(prior?.type === 'lognormal' && { lognormal: prior }),
        lower,
        upper: block.number('upper_bound', { min: lower }, 1e100),
      },
    };
  });
}

export function readComposition(
  translation: Translation,
  block: Block,
  fisheries: readonly Fishery[] | undefined,
): Read<Composition> {
  const { label: name } = block;
  const { config, partition } = translation;
  const covered = groupsOf(translation, block, true);
  const { groups } = covered;
  const years = yearsOf(translation, block);
  const classes = block.type.endsWith('_age') ? agesOf(translation, block) : 'length';
  const lengthBins = classes === 'length' ? binsOf(translation, block) : undefined;
  const each = classes === 'length' ? countOf(binsOf(translation, block)) : classes.maxAge - classes.minAge + 1;
  const width = groups.length * each;
  const isReversed = groups.length > 1 && groups[0].some((category) => partition.roles.get(category)?.sex === 1);
  const rows = block
    .rowsByYear('obs', years, [width])
    .map((row) => (isReversed ? [...row.slice(each), ...row.slice(0, each)] : row));
  const sampleSizes = sampleSizesOf(block, years, width);
  const skipped = years.filter((_, row) => sampleSizes[row] === 0);
  if (skipped.length > 0)
    config.warn(
      block.placeOf('error_values'),
      `with a sample size of 0, the likelihood skips ${skipped.join(', ')}`,
      'Give one above 0 if they should count',
    );
  const isScaled = block.flag('sum_to_one', false);
  const stray = rows.findIndex(
    (row, at) => sampleSizes[at] > 0 && (isScaled ? sum(row) === 0 : Math.abs(sum(row) - 1) > 0.05),
  );
  if (stray >= 0)
    block.refuse(
      'obs',
      `the proportions of ${years[stray]} add up to ${sum(rows[stray]).toPrecision(4)}`,
      'Make them add up to 1, or set sum_to_one true',
    );

  const sampling = block.type.startsWith('process_removals')
    ? catchSampling(translation, block, fisheries, covered)
    : stockSampling(translation, block, covered);
  const source = (sampling.from === 'catch' && sampling.fishery) || name;
  return {
    series: { name, sampling, lengthBins, ...ageingErrorOf(translation, block), ...commonTo(translation, block) },
    data: {
      name,
      source,
      years,
      classes,
      bySex: groups.length > 1,
      proportions: rows.map((row) => (isScaled && sum(row) > 0 ? shares(row) : row)),
      sampleSizes,
    },
    weight: { multiplier: block.number('error_value_multiplier', { min: 0 }, 1) },
  };
}

function agesOf({ ages: [min, max] }: Translation, block: Block): Exclude<Composition['classes'], 'length'> {
  const minAge = block.number('min_age', { min, max, whole: true });
  return {
    minAge,
    maxAge: block.number('max_age', { min: minAge, max, whole: true }),
    plusGroup: block.flag('plus_group', true),
  };
}

/** A process error N′ makes the sample size 1 / (1/N + 1/N′). */
function sampleSizesOf(block: Block, years: readonly number[], width: number): number[] {
  const processErrors = block.has('process_errors') ? block.numbers('process_errors', { min: 0 }, years.length) : [];
  return block.rowsByYear('error_values', years, [1, width]).map(([size, ...rest], row) => {
    if (rest.some((each) => each !== size))
      block.unsupported(
        'error_values',
        `the sample sizes of ${years[row]} differ by column, which is not supported`,
        'give one for the year',
      );
    return processErrors[row] > 0 ? 1 / (1 / size + 1 / processErrors[row]) : size;
  });
}

function catchSampling(
  { calendar }: Translation,
  block: Block,
  fisheries: readonly Fishery[] | undefined,
  { untaggedOnly, sex }: Coverage,
): Sampling {
  if (!fisheries) throw new AlreadyRefused();
  if (block.words('method_of_removal').length > 1)
    block.unsupported('method_of_removal', 'a sample of several fisheries is not supported', 'name one');
  const label = block.word('method_of_removal');
  const fishery =
    fisheries.find(({ name }) => name === label) ??
    block.refuse(
      'method_of_removal',
      `there is no fishery "${label}"`,
      suggest(
        label,
        fisheries.map(({ name }) => name),
      ),
    );
  const { name: step } = calendar.steps[fishery.step];
  if (block.has('time_step') && block.word('time_step') !== step)
    block.refuse('time_step', `${label} fishes in another step`, `Write ${step}`);
  return { from: 'catch', fishery: label, untaggedOnly, sex };
}
