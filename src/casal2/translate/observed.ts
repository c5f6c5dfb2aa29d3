// What every kind of @observation shares.
import type { Sampling } from '../../estimate/integrated/description.js';
import type { Configuration } from '../configuration.js';
import type { Block } from '../syntax/block.js';
import type { Coverage } from './partition.js';
import type { Translation } from './translation.js';

/** Refuses any likelihood but the one that suits the observation, whether it is named as a type or as a block. */
export function checkLikelihood(config: Configuration, block: Block): void {
  const suited = block.type.startsWith('tag_')
    ? 'binomial'
    : ['abundance', 'biomass'].includes(block.type)
      ? 'lognormal'
      : 'multinomial';
  const label = block.word('likelihood');
  if (config.find('likelihood', label)?.type !== suited) block.choice('likelihood', [suited]);
}

/** The floor δ. */
export function floorOf(block: Block): number {
  return Math.max(1e-100, block.number('delta', { min: 0, max: 0.1 }, 1e-11));
}

export interface Groups extends Coverage {
  readonly groups: string[][];
}

/** The block's groups of categories: one, or where `maySplit`, one for each sex. */
export function groupsOf({ categories, partition }: Translation, block: Block, maySplit: boolean): Groups {
  const groups = categories.groupsOf(block, 'categories');
  const coverage = partition.coverage(groups.flat(), block.placeOf('categories'), { untagged: true, oneSex: true });
  const sexesOf = (group: string[]): Set<number> =>
    new Set(group.flatMap((name) => partition.roles.get(name)?.sex ?? []));
  const isBySex =
    groups.length === 2 && sexesOf(groups.flat()).size === 2 && groups.every((group) => sexesOf(group).size === 1);
  if (groups.length > 1 && !(maySplit && isBySex))
    block.unsupported(
      'categories',
      'these categories cannot be observed apart',
      `join them with +${maySplit ? ', or give one group for each sex' : ''}`,
    );
  return { groups, ...coverage };
}

export function stockSampling(
  { selectivities, calendar }: Translation,
  block: Block,
  { groups, untaggedOnly }: Groups,
): Sampling & { from: 'stock' } {
  const gear = selectivities.gearIfAny(
    selectivities.labelsOf(block, 'selectivities', groups),
    block.placeOf('selectivities'),
  );
  return { from: 'stock', gear, moment: calendar.momentOf(block), untaggedOnly };
}
