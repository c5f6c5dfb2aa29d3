// What every kind of @observation shares.
import type { Sampling } from '../../estimate/integrated/description.js';
import type { Block } from '../syntax/block.js';
import type { Translation } from './translation.js';

/** Refuses any other likelihood or weighting, and gives the floor δ. */
export function floorOf(block: Block, likelihood: string): number {
  block.raw('likelihood');
  block.choice('likelihood', [likelihood]);
  block.demand('likelihood_multiplier', 1);
  if (likelihood !== 'multinomial') block.demand('error_value_multiplier', 1);
  return Math.max(1e-100, block.number('delta', { min: 0, max: 0.1 }, 1e-11));
}

/** The block's groups of categories: one of both sexes, or where `maySplit`, one for each sex in the model's order. */
export function groupsOf(
  { categories, partition }: Translation,
  block: Block,
  maySplit: boolean,
): { groups: string[][]; untaggedOnly: boolean } {
  const groups = categories.groupsOf(block, 'categories');
  const untaggedOnly = partition.coverage(groups.flat(), block.placeOf('categories'), true) === 'untagged';
  const isBySex =
    groups.length === partition.untagged.length &&
    groups.every((group, sex) => group.every((name) => (partition.roles.get(name)?.sex ?? sex) === sex));
  if (groups.length > 1 && !(maySplit && isBySex)) {
    block.refuse(
      'categories',
      'these categories cannot be observed apart',
      `Join them with +${maySplit ? `, or give one group for each sex, in the order ${partition.untagged.join(', ')}` : ''}`,
    );
  }
  return { groups, untaggedOnly };
}

export function stockSampling(
  { selectivities, calendar }: Translation,
  block: Block,
  groups: readonly (readonly string[])[],
  untaggedOnly = false,
): Sampling & { from: 'stock' } {
  const gear = selectivities.gearIfAny(
    selectivities.labelsOf(block, 'selectivities', groups),
    block.placeOf('selectivities'),
  );
  return { from: 'stock', gear, moment: calendar.momentOf(block), untaggedOnly };
}
