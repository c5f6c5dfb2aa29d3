import type { Random } from '../../random/philox.js';
import type { TagRates } from '../../tags/rates.js';

/** How many tags a newly tagged fish swims off with. */
export function attachTags({ double_tagged, initial_tag_loss }: TagRates, random: Random): number {
  return keep(double_tagged ? 2 : 1, 1 - initial_tag_loss, random);
}

/** How many of its tags a fish has a year later. */
export function shedTags(tags: number, { tag_loss }: TagRates, random: Random): number {
  return keep(tags, Math.exp(-tag_loss), random);
}

function keep(tags: number, chance: number, random: Random): number {
  let kept = 0;
  for (let tag = 0; tag < tags; tag++) if (chance === 1 || random() < chance) kept++;
  return kept;
}
