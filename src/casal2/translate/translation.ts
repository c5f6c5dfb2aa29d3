import type { Penalty } from '../../estimate/integrated/description.js';
import type { Place } from '../../input/errors.js';
import type { Calendar } from './calendar.js';
import type { Estimates } from './estimates.js';
import type { Frame } from './frame.js';
import type { Partition } from './partition.js';
import type { Selectivities } from './selectivities.js';
import type { TimeVarying } from './time-varying.js';

/** What each part of the translation works from. */
export interface Translation extends Frame {
  readonly calendar: Calendar;
  readonly partition: Partition;
  readonly estimates: Estimates;
  readonly timeVarying: TimeVarying;
  readonly selectivities: Selectivities;
}

/** Casal2 lets tagging name a penalty that is not there, and then applies none. */
export function penaltyNamed({ config }: Translation, label: string | undefined, place: Place): Penalty | undefined {
  if (label === undefined || label.toLowerCase() === 'none') return undefined;
  const block = config.find('penalty', label);
  if (block)
    return {
      name: label,
      multiplier: block.number('multiplier', { min: 0 }, 1),
      logScale: block.flag('log_scale', false),
    };
  const reason = `there is no @penalty ${label}, so no process that names it has a penalty`;
  if (!config.ignored.some((each) => each.reason === reason)) config.ignored.push({ ...place, reason });
  return undefined;
}
