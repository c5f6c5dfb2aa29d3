// Tagging and tag loss.
import type { Cohort, Release, Tagging } from '../../estimate/integrated/description.js';
import { sum } from '../../statistics/vectors.js';
import type { Block } from '../syntax/block.js';
import { binsOf, countOf, processesOf, yearsOf } from './frame.js';
import { type Translation, penaltyNamed } from './translation.js';

export interface Released extends Pick<Tagging, 'step'> {
  readonly block: Block;
  readonly release: Omit<Release, 'source'>;
  /** By length. */
  readonly counts: readonly number[];
}

export function readReleases(translation: Translation): Released[] {
  const { config } = translation;
  const all = config.attemptEach(processesOf(translation, 'tag_by_length'), (block) => readRelease(translation, block));
  config.attemptEach(
    all.filter(({ step }) => step !== all[0].step),
    ({ block }) =>
      block.unsupported(
        undefined,
        `it tags at another moment than ${all[0].block.title}, which is not supported`,
        'put all tagging side by side',
      ),
  );
  return all;
}

function readRelease(translation: Translation, block: Block): Released {
  const { categories, selectivities, calendar } = translation;
  selectivities.demandOnes(block, 'initial_mortality_selectivity');
  const [year] = yearsOf(translation, block);
  const [step, again] = [...calendar.steps.keys()].filter((index) => calendar.steps[index].processes.includes(block));
  if (again !== undefined) block.unsupported(undefined, 'tagging in two time steps is not supported', 'keep it in one');
  const labels = selectivities.labelsOf(block, 'selectivities', categories.groupsOf(block, 'from'));
  const sampling = {
    from: 'stock',
    gear: selectivities.gearIfAny(labels, block.placeOf('selectivities')),
    moment: { step, share: 1 },
    untaggedOnly: true,
  } as const;
  return {
    block,
    step,
    release: {
      year,
      sampling,
      taggingMortality: block.number('initial_mortality', { min: 0, max: 1 }, 0),
      maxRate: block.number('u_max', { above: 0, max: 1 }, 0.99),
      penalty: penaltyNamed(
        translation,
        block.has('penalty') ? block.word('penalty') : undefined,
        block.placeOf('penalty'),
      ),
      sexesPooled: block.choice('compatibility_option', ['casal2', 'casal']) === 'casal',
    },
    counts: countsOf(block, year, countOf(binsOf(translation, block))),
  };
}

function countsOf(block: Block, year: number, bins: number): number[] {
  if (block.tables.has('numbers')) {
    if (block.tables.has('proportions') || block.has('n'))
      block.refuse('numbers', 'the numbers are also given by n or by proportions', 'Keep one of the two ways');
    return block.rowsByYear('numbers', [year], [bins])[0];
  }
  const [proportions] = block.rowsByYear('proportions', [year], [bins]);
  const total = block.number('n', { min: 0 });
  if (total > 0 && Math.abs(sum(proportions) - 1) > Math.max(1e-2, block.number('tolerance', { min: 0 }, 0))) {
    block.refuse(
      'proportions',
      `the proportions add up to ${sum(proportions).toPrecision(5)}`,
      'Make them add up to 1',
    );
  }
  return proportions.map((proportion) => total * proportion);
}

export interface Losses {
  /** By step; absent where no tags are lost. */
  readonly shares?: readonly number[];
  readonly byReleaseYear: ReadonlyMap<number, Pick<Cohort, 'loss' | 'lossFrom'>>;
}

export function readLosses(translation: Translation): Losses {
  const { config, calendar, categories, partition, selectivities } = translation;
  const byReleaseYear = new Map<number, Pick<Cohort, 'loss' | 'lossFrom'>>();
  let shares: number[] | undefined;
  config.attemptEach(processesOf(translation, 'tag_loss'), (block) => {
    selectivities.demandOnes(block, 'selectivities');
    shares ??= calendar.sharesOf(block);
    if (String(calendar.sharesOf(block)) !== String(shares)) {
      block.unsupported(
        'time_step_proportions',
        'all tag loss must be spread over the time steps alike',
        'give each such process the same steps and proportions',
      );
    }
    const names = categories.listOf(block, 'categories');
    const rates = block.numbers('tag_loss_rate', { min: 0, max: 10 }, names.length);
    const double_tagged = block.choice('tag_loss_type', ['single', 'double']) === 'double';
    const from = block.number('year', { whole: true });
    for (const year of new Set(
      names.filter((name) => partition.roles.has(name)).map((name) => partition.roles.get(name)?.releaseYear),
    )) {
      if (year === undefined)
        return block.unsupported('categories', 'untagged fish have no tags to lose', 'list only tagged categories');
      const [rate, ...others] = partition.cohort(year).map((name) => rates[names.indexOf(name)]);
      if (byReleaseYear.has(year) || rate === undefined || others.some((other) => other !== rate)) {
        block.unsupported(
          'categories',
          `the fish tagged in ${year} must all lose tags at one rate, by one process`,
          'list both sexes here, and nowhere else',
        );
      }
      byReleaseYear.set(year, { loss: { initial_tag_loss: 0, tag_loss: rate, double_tagged }, lossFrom: from });
    }
    return undefined;
  });
  return { shares, byReleaseYear };
}
