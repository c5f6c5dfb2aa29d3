// Indices and compositions.
import type { Catchability, Fishery, Sampling, Series, SeriesWeight } from '../../estimate/integrated/description.js';
import { suggest } from '../../input/nearest.js';
import type { Composition, Index } from '../../observations/observations.js';
import { shares, sum } from '../../statistics/vectors.js';
import { AlreadyRefused } from '../configuration.js';
import type { Block } from '../syntax/block.js';
import { addressIn, stemOf } from './addresses.js';
import { binsOf, yearsOf } from './frame.js';
import { floorOf, groupsOf, stockSampling } from './observed.js';
import type { Translation } from './translation.js';

interface Read<Data> {
  readonly series: Series;
  readonly data: Data;
  readonly weight: SeriesWeight;
}

export function readIndex(translation: Translation, block: Block): Read<Index> {
  const { label: name } = block;
  const floor = floorOf(block, 'lognormal');
  const { groups, untaggedOnly } = groupsOf(translation, block, false);
  const years = yearsOf(translation, block);
  const rows = block.rowsByYear('obs', years, [2]);
  const empty = rows.findIndex((row) => row.includes(0));
  if (empty >= 0)
    block.refuse('obs', `the value or CV of ${years[empty]} is 0`, 'Give positive ones, or leave the year out');
  const measure = block.type === 'biomass' ? 'biomass' : 'numbers';
  return {
    series: {
      name,
      sampling: stockSampling(translation, block, groups, untaggedOnly),
      catchability: translation.config.namedBy(block, 'catchability').label,
      floor,
    },
    data: { name, source: name, years, measure, values: rows.map(([value]) => value), cvs: rows.map(([, cv]) => cv) },
    weight: { processError: block.number('process_error', { min: 0 }, 0) },
  };
}

export function readCatchabilities({ config, estimates }: Translation, series: readonly Series[]): Catchability[] {
  const nuisances = config.all('catchability', 'nuisance').map((block) => stemOf(block, 'q'));
  const logUniform = config.attemptEach(config.all('additional_prior', 'uniform_log'), (prior) => {
    const { stem } = addressIn(prior, 'parameter');
    return nuisances.includes(stem)
      ? stem
      : prior.refuse(
          'parameter',
          'a uniform_log additional prior is supported only on a nuisance q',
          'Give the prior in an @estimate block',
        );
  });
  const used = config
    .all('catchability')
    .filter(({ label }) => series.some(({ catchability }) => catchability === label));
  return config.attemptEach(used, (block): Catchability => {
    if (block.type === 'free') return { name: block.label, q: estimates.scalar(block, 'q', { above: 0 }) };
    const lower = Math.max(1e-100, block.number('lower_bound', { min: 0 }, 0));
    return {
      name: block.label,
      nuisance: {
        logUniform: logUniform.includes(stemOf(block, 'q')),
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
  const floor = floorOf(block, 'multinomial');
  const { groups, untaggedOnly } = groupsOf(translation, block, true);
  const years = yearsOf(translation, block);
  const classes = block.type.endsWith('_age') ? agesOf(translation, block) : 'length';
  const width =
    groups.length * (classes === 'length' ? binsOf(translation, block) : classes.maxAge - classes.minAge + 1);
  const rows = block.rowsByYear('obs', years, [width]);
  const isScaled = block.flag('sum_to_one', false);
  const stray = rows.findIndex((row) => (isScaled ? sum(row) === 0 : Math.abs(sum(row) - 1) > 0.05));
  if (stray >= 0)
    block.refuse(
      'obs',
      `the proportions of ${years[stray]} add up to ${sum(rows[stray]).toPrecision(4)}`,
      'Make them add up to 1, or set sum_to_one true',
    );

  const sampling = block.type.startsWith('process_removals')
    ? catchSampling(translation, block, fisheries, untaggedOnly)
    : stockSampling(translation, block, groups, untaggedOnly);
  const source = (sampling.from === 'catch' && sampling.fishery) || name;
  return {
    series: { name, sampling, ageingCv: ageingCvOf(translation, block), floor },
    data: {
      name,
      source,
      years,
      classes,
      bySex: groups.length > 1,
      proportions: isScaled ? rows.map(shares) : rows,
      sampleSizes: sampleSizesOf(block, years, width),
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

function ageingCvOf({ config }: Translation, block: Block): number {
  const error = block.has('ageing_error') ? config.namedBy(block, 'ageing_error') : undefined;
  error?.demand('k', 0);
  return error?.type === 'normal' ? error.number('cv', { min: 0, max: 10 }) : 0;
}

/** A process error N′ makes the sample size 1 / (1/N + 1/N′). */
function sampleSizesOf(block: Block, years: readonly number[], width: number): number[] {
  const processErrors = block.has('process_errors') ? block.numbers('process_errors', { min: 0 }, years.length) : [];
  return block.rowsByYear('error_values', years, [1, width]).map(([size, ...rest], row) => {
    if (rest.some((each) => each !== size))
      block.refuse(
        'error_values',
        `the sample sizes of ${years[row]} differ by column, which is not supported`,
        'Give one for the year',
      );
    return processErrors[row] > 0 ? 1 / (1 / size + 1 / processErrors[row]) : size;
  });
}

function catchSampling(
  { calendar }: Translation,
  block: Block,
  fisheries: readonly Fishery[] | undefined,
  untaggedOnly: boolean,
): Sampling {
  if (!fisheries) throw new AlreadyRefused();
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
  return { from: 'catch', fishery: label, untaggedOnly };
}
