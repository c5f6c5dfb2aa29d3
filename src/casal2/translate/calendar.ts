// From Casal2's time steps, each any list of processes, to steps with recruitment and ageing between them.
import type { Turnover } from '../../biology/single-area/stock.js';
import type { Moment } from '../../estimate/integrated/description.js';
import { InputError, type Place } from '../../input/errors.js';
import { suggest } from '../../input/nearest.js';
import { sum } from '../../statistics/vectors.js';
import type { Block } from '../syntax/block.js';
import { type Frame, roleOf, soleProcess } from './frame.js';

const EVENTS = ['ageing', 'recruitment'] as const;

/** Any mortality and tag loss that come together, and then any tagging. */
interface Step {
  name: string;
  /** The index of the Casal2 step that it is, or is part of. */
  readonly origin: number;
  readonly processes: Block[];
}

export class Calendar {
  readonly steps: Step[] = [];
  private readonly events: Turnover[number][] = [];

  constructor(frame: Frame) {
    const { config } = frame;
    const watched = [...config.all('observation'), ...config.all('derived_quantity')].map(
      (block) => block.entries.get('time_step')?.words[0],
    );
    frame.steps.forEach(({ block, processes }, origin) => {
      const begin = (): Step =>
        this.steps[this.steps.push({ name: `part of ${block.label}`, origin, processes: [] }) - 1];
      let open: Step | undefined;
      for (const process of processes) {
        const event = EVENTS.find((each) => each === roleOf(process));
        if (event) {
          this.events.push({ event, before: this.steps.length });
          open = undefined;
          continue;
        }
        if (!open || (process.type !== 'tag_by_length' && has(open, 'tag_by_length'))) open = begin();
        open.processes.push(process);
      }
      // Casal2 observes within a step's mortality or, if it has none, at its end.
      const own = this.steps.filter((step) => step.origin === origin);
      const mortal =
        own.find((step) => has(step, 'mortality_instantaneous')) ?? own.find((step) => has(step, 'tag_loss'));
      const seen = mortal ?? (watched.includes(block.label) ? begin() : undefined);
      if (seen) seen.name = block.label;
    });
    config.attemptEach(EVENTS, (name) => {
      const process = soleProcess(frame, name);
      if (this.events.filter(({ event }) => event === name).length > 1)
        process.unsupported(undefined, `${name} more than once a year is not supported`, 'keep it in one time step');
    });
  }

  /** Nothing for the usual order. Ageing at the very start of a year is the same as at the end of the one before. */
  get turnover(): Turnover | undefined {
    const [first, second] = this.events;
    const { length } = this.steps;
    const events =
      first.event === 'ageing' && first.before === 0 ? [second, { ...first, before: length }] : this.events;
    return events[0].event === 'recruitment' && events[0].before === 0 && events[1].before === length
      ? undefined
      : events;
  }

  /** Whether an event comes before a step of the same year. */
  precedes(event: Turnover[number]['event'], step: number): boolean {
    return this.events.some((each) => each.event === event && each.before <= step);
  }

  /** The years from a spawning to the arrival of its offspring, which then have had `age` birthdays. */
  lagOf(age: number, spawningStep: number): number {
    const hasAged = this.precedes('ageing', spawningStep);
    return this.events[0]?.event === 'recruitment' ? age + Number(hasAged) : age - Number(!hasAged);
  }

  /** A process's `time_step_proportions`, which are for the steps that run it, as a share for every step. */
  sharesOf(process: Block): number[] {
    const own = this.steps.filter(({ processes }) => processes.includes(process));
    const key = process.has('time_step_ratio') ? 'time_step_ratio' : 'time_step_proportions';
    const given = process.has(key) ? process.numbers(key, { min: 0, max: 1 }, own.length) : own.map(() => 1);
    const total = sum(given);
    if (!(total > 0) || (process.has(key) && process.words(key).length > 1 && Math.abs(total - 1) > 0.002)) {
      process.refuse(key, `these add up to ${total}`, 'Make them add up to 1');
    }
    return this.steps.map((step) => (given[own.indexOf(step)] ?? 0) / total);
  }

  /** The index of the step within which Casal2 places the observations and catches of one of its own. */
  indexOf(label: string, place: Place): number {
    const index = this.steps.findIndex(({ name }) => name === label);
    if (index >= 0) return index;
    const usable = this.steps.map(({ name }) => name).filter((name) => !name.includes(' '));
    throw new InputError({
      ...place,
      message: `"${label}" is not a time step in which this can happen`,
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

function has({ processes }: Step, type: string): boolean {
  return processes.some((process) => process.type === type);
}
