import { InputError, type Place } from './errors.js';

/** A record may stand for several fish that are alike. */
export interface Counted {
  /** A whole number; 1 if absent. */
  readonly fish?: number;
}

const MOST_FISH = 5_000_000;

/** Each record as many times as it has fish, with no count left in it. */
export function eachFish<Item extends Counted>(records: readonly Item[], place: Place = {}): readonly Item[] {
  if (records.every(({ fish }) => fish === undefined)) return records;
  const refuse = (message: string, remedy: string): never => {
    throw new InputError({ ...place, field: 'fish', message, remedy });
  };
  const single: Item[] = [];
  for (const record of records) {
    const { fish = 1 } = record;
    if (!Number.isInteger(fish) || fish < 0)
      refuse(`${JSON.stringify(fish)} is not a whole number of fish`, 'Give the fish really sampled, not scaled up');
    if (single.length + fish > MOST_FISH)
      refuse(
        `the counts add up past the limit of ${MOST_FISH.toLocaleString('en')} fish`,
        'Give the fish really sampled, not scaled up',
      );
    const one = { ...record, fish: undefined };
    for (let copy = 0; copy < fish; copy++) single.push(one);
  }
  return single;
}
