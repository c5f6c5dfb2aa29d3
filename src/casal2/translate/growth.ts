import type { Sex } from '../../estimate/integrated/description.js';
import type { Block } from '../syntax/block.js';
import type { Translation } from './translation.js';

const TONNES_IN = { tonnes: 1, kgs: 1e-3, grams: 1e-6 };

interface Sizes {
  readonly bySex: readonly Pick<Sex, 'growth' | 'taggedGrowth' | 'weight'>[];
  /** By Casal2's time step. */
  readonly growthYears: readonly number[];
  readonly approximateNormal: boolean;
}

/** Each sex may have one @age_length for its untagged fish and another for all its tagged ones. */
export function readSizes(translation: Translation): Sizes {
  const { config, categories, partition, steps } = translation;
  const listing = config.only('categories');
  const labels = listing.each('age_lengths', categories.names.length);
  const blockOf = (category: string): Block =>
    config.named('age_length', labels[categories.names.indexOf(category)], listing.placeOf('age_lengths'));
  const blocks = [...new Set([...partition.roles.keys()].map(blockOf))];
  const shared = <Item>(key: string, among: readonly Block[], read: (block: Block) => Item): Item => {
    const differing = among.find((block) => JSON.stringify(read(block)) !== JSON.stringify(read(among[0])));
    return differing
      ? differing.refuse(
          key,
          `this differs from that of ${among[0].title}, which is not supported`,
          'Make them the same',
        )
      : read(among[0]);
  };

  const bySex = partition.untagged.map((untagged, sex) => {
    const own = blockOf(untagged);
    const [tagged = own, other] = new Set(
      [...partition.roles]
        .filter(([, role]) => role.sex === sex && role.releaseYear !== undefined)
        .map(([name]) => blockOf(name)),
    );
    if (other)
      listing.refuse(
        'age_lengths',
        `tagged fish of one sex grow by both ${tagged.label} and ${other.label}`,
        'Give all of them the same',
      );
    const weight = shared('length_weight', [own, tagged], (block) => weightOf(config.namedBy(block, 'length_weight')));
    return {
      growth: growthOf(translation, own),
      taggedGrowth: tagged === own ? undefined : growthOf(translation, tagged),
      weight,
    };
  });
  const key = 'time_step_proportions';
  return {
    bySex,
    growthYears: shared(key, blocks, (block) =>
      block.has(key) ? block.numbers(key, { min: 0, max: 1 }, steps.length) : steps.map(() => 0),
    ),
    approximateNormal:
      shared('compatibility_option', blocks, (block) => block.choice('compatibility_option', ['casal2', 'casal'])) ===
      'casal',
  };
}

function growthOf({ estimates }: Translation, block: Block): Sex['growth'] {
  block.choice('distribution', ['normal']);
  const cv = estimates.scalar(block, 'cv_first', { above: 0 });
  if (block.has('cv_last') && estimates.scalar(block, 'cv_last', { above: 0 }) !== cv) {
    block.refuse(
      'cv_last',
      'a CV that changes with age is not supported',
      'Make it the same as cv_first, or remove it',
    );
  }
  return {
    linf_cm: estimates.scalar(block, 'linf', { above: 0 }),
    k: estimates.scalar(block, 'k', { above: 0 }),
    t0: estimates.scalar(block, 't0'),
    cv,
  };
}

function weightOf(block: Block): Sex['weight'] {
  block.raw('units');
  return {
    a_t: block.number('a', { above: 0 }) * TONNES_IN[block.choice('units', ['tonnes', 'kgs', 'grams'])],
    b: block.number('b', { above: 0, max: 10 }),
  };
}
