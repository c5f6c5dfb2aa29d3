import type { Growth, Sex, Value } from '../../estimate/integrated/description.js';
import type { Block } from '../syntax/block.js';
import { measuredGrowth } from './measured-growth.js';
import type { Translation } from './translation.js';

const TONNES_IN = { tonnes: 1, kgs: 1e-3, grams: 1e-6 };
/** Stands for a CV of 0, which would put a length on the edge of a bin in neither. */
const NO_SPREAD = 1e-9;

interface Sizes {
  readonly bySex: readonly Pick<Sex, 'growth' | 'taggedGrowth' | 'weight'>[];
  /** By Casal2's time step. */
  readonly growthYears: readonly number[];
  readonly approximateNormal: boolean;
  readonly lognormalLengths: boolean;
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
      ? differing.unsupported(
          key,
          `this differs from that of ${among[0].title}, which is not supported`,
          'make them the same',
        )
      : read(among[0]);
  };

  const key = 'time_step_proportions';
  const growthYears = shared(key, blocks, (block) =>
    block.has(key) ? block.numbers(key, { min: 0, max: 1 }, steps.length) : steps.map(() => 0),
  );
  const bySex = partition.untagged.map((untagged, sex) => {
    const own = blockOf(untagged);
    const [tagged = own, other] = new Set(
      [...partition.roles]
        .filter(([, role]) => role.sex === sex && role.releaseYear !== undefined)
        .map(([name]) => blockOf(name)),
    );
    if (other)
      listing.unsupported(
        'age_lengths',
        `tagged fish of one sex grow by both ${tagged.label} and ${other.label}`,
        'give all of them the same',
      );
    const weight = shared('length_weight', [own, tagged], (block) => weightOf(config.namedBy(block, 'length_weight')));
    return {
      growth: growthOf(translation, own, growthYears),
      taggedGrowth: tagged === own ? undefined : growthOf(translation, tagged, growthYears),
      weight,
    };
  });
  return {
    bySex,
    growthYears,
    lognormalLengths: shared('distribution', blocks, (block) => distributionOf(block) === 'lognormal'),
    approximateNormal:
      shared('compatibility_option', blocks, (block) => block.choice('compatibility_option', ['casal2', 'casal'])) ===
      'casal',
  };
}

function distributionOf(block: Block): string {
  return block.choice('distribution', ['normal', 'lognormal', 'none']);
}

function growthOf(translation: Translation, block: Block, growthYears: readonly number[]): Growth {
  const { estimates } = translation;
  const positive = (key: string): Value => estimates.scalar(block, key, { above: 0 });
  const cvOf = (key: string): Value =>
    (distributionOf(block) !== 'none' && estimates.scalar(block, key, { min: 0 }, 0)) || NO_SPREAD;
  const spread = {
    cv: cvOf('cv_first'),
    ...(block.has('cv_last') && {
      cv_last: cvOf('cv_last'),
      cv_by: block.flag('by_length', true) ? ('length' as const) : ('age' as const),
    }),
  };
  if (block.type === 'von_bertalanffy')
    return { linf_cm: positive('linf'), k: positive('k'), t0: estimates.scalar(block, 't0'), ...spread };
  if (block.type === 'data') {
    const measured = measuredGrowth(translation, block, growthYears);
    return { lengths_cm: measured.usual[0], measured, ...spread };
  }
  const [tau1, a, b] = ['tau1', 'a', 'b'].map((key) => estimates.scalar(block, key));
  const tau2 = estimates.scalar(block, 'tau2', { above: block.number('tau1') });
  return { y1_cm: positive('y1'), y2_cm: positive('y2'), tau1, tau2, a, b, ...spread };
}

function weightOf(block: Block): Sex['weight'] {
  block.raw('units');
  return {
    a_t: block.number('a', { above: 0 }) * TONNES_IN[block.choice('units', ['tonnes', 'kgs', 'grams'])],
    b: block.number('b', { above: 0, max: 10 }),
  };
}
