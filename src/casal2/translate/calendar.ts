// From Casal2's time steps, each any list of processes, to a year of recruitment, steps and ageing.
import type { Moment } from '../../estimate/integrated/description.js';
import { InputError, type Place } from '../../input/errors.js';
import { suggest } from '../../input/nearest.js';
import { sum } from '../../statistics/vectors.js';
import type { Block } from '../syntax/block.js';
import { type Frame, soleProcess } from './frame.js';

const MORTALITIES = ['mortality_instantaneous', 'tag_loss'];

interface Step {
  readonly name: string;
  /** The index of the Casal2 step that it is, or is part of. */
  readonly origin: number;
  readonly processes: readonly Block[];
}

export class Calendar {
  readonly steps: readonly Step[];

  constructor(frame: Frame) {
    // Our steps release fish after their mortality, so a step that tags first becomes two.
    this.steps = frame.steps.flatMap(({ block, processes }, origin): Step[] => {
      const first = processes.findIndex(isMortality);
      const last = processes.findLastIndex(isMortality);
      if (processes.slice(first, last + 1).some((process) => !isMortality(process))) {
        block.refuse(
          'processes',
          'another process comes between two of mortality',
          'Put mortality and tag loss side by side',
        );
      }
      const early = processes.slice(0, Math.max(0, first));
      if (!early.some(({ type }) => type === 'tag_by_length')) return [{ name: block.label, origin, processes }];
      return [
        { name: `${block.label} (tagging)`, origin, processes: early },
        { name: block.label, origin, processes: processes.slice(first) },
      ];
    });
    frame.config.attempt(() => refuseOtherOrders(frame));
  }

  /** A process's `time_step_proportions`, which are for the steps that run it, as a share for every step. */
  sharesOf(process: Block): number[] {
    const own = this.steps.filter(({ processes }) => processes.includes(process));
    const key = 'time_step_proportions';
    const given = process.has(key) ? process.numbers(key, { min: 0, max: 1 }, own.length) : own.map(() => 1);
    const total = sum(given);
    if (!(total > 0) || (process.has(key) && process.words(key).length > 1 && Math.abs(total - 1) > 0.002)) {
      process.refuse(key, `these add up to ${total}`, 'Make them add up to 1');
    }
    return this.steps.map((step) => (given[own.indexOf(step)] ?? 0) / total);
  }

  /** The index of a step that has mortality, within which Casal2 places observations and catches. */
  indexOf(label: string, place: Place): number {
    const index = this.steps.findIndex(({ name }) => name === label);
    if (this.steps[index]?.processes.some(isMortality)) return index;
    const usable = this.steps.filter(({ processes }) => processes.some(isMortality)).map(({ name }) => name);
    throw new InputError({
      ...place,
      message: `"${label}" is not a time step with mortality`,
      remedy: suggest(label, usable),
    });
  }

  momentOf(block: Block): Moment {
    return {
      step: this.indexOf(block.word('time_step'), block.placeOf('time_step')),
      share: block.number('time_step_proportion', { min: 0, max: 1 }, 0.5),
    };
  }
}

function isMortality({ type }: Block): boolean {
  return MORTALITIES.includes(type);
}

/** Ageing at the very start of a year is the same as at the end of the one before. */
function refuseOtherOrders(frame: Frame): void {
  const order = frame.steps.flatMap(({ processes }) => processes);
  const [ageing, recruitment] = [soleProcess(frame, 'ageing'), soleProcess(frame, 'recruitment_beverton_holt')];
  const between = order[0] === ageing ? order.slice(1) : order.slice(0, -1);
  if (between.includes(ageing))
    ageing.refuse(undefined, 'ageing is supported only as the first or the last process of the year', 'Move it there');
  if (between.lastIndexOf(recruitment) !== 0)
    recruitment.refuse(
      undefined,
      'recruitment is supported only once, before all mortality and tagging',
      'Move it there',
    );
}
