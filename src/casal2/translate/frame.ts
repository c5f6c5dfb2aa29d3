// What the rest of a translation rests on: years, ages, length bins, the order of processes, and the categories.
import type { LengthBins } from '../../biology/length-bins.js';
import { type YearRange, yearsIn } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { AlreadyRefused, type Configuration } from '../configuration.js';
import type { Block } from '../syntax/block.js';
import { Categories } from '../syntax/categories.js';

const MOST_STEPS = 24;
const YEAR = { min: 0, max: 9999, whole: true };

export interface Frame {
  readonly config: Configuration;
  readonly model: Block;
  readonly yearRange: YearRange;
  readonly years: readonly number[];
  readonly ages: readonly [youngest: number, oldest: number];
  readonly lengthBins?: LengthBins;
  /** Casal2's time steps, each with its processes in order. */
  readonly steps: readonly { readonly block: Block; readonly processes: readonly Block[] }[];
  readonly categories: Categories;
}

export function readFrame(config: Configuration): Frame {
  const model = config.only('model');
  const first = model.number('start_year', YEAR);
  const yearRange = [
    first,
    model.number('final_year', { ...YEAR, min: first, max: first + LIMITS.years - 1 }),
  ] as const;
  const youngest = model.number('min_age', { min: 0, max: LIMITS.ages - 1, whole: true });
  const ages = [youngest, model.number('max_age', { above: youngest, max: LIMITS.ages, whole: true })] as const;

  config.attempt(() => checkInitialisation(config, model, ages[1]));

  const labels = model.words('time_steps');
  if (labels.length > MOST_STEPS || new Set(labels).size < labels.length)
    model.refuse('time_steps', 'the time steps repeat or are too many', `Name each once, and at most ${MOST_STEPS}`);
  const steps = labels.map((label) => {
    const block = config.named('time_step', label, model.placeOf('time_steps'));
    const processes = config.attemptEach(block.words('processes'), (name) =>
      config.named('process', name, block.placeOf('processes')),
    );
    const repeat = processes.find(
      (process, index) => process.type !== 'null_process' && processes.indexOf(process) < index,
    );
    if (repeat) block.refuse('processes', `${repeat.label} is listed twice`, 'Keep one');
    return { block, processes: processes.filter(({ type }) => type !== 'null_process') };
  });
  return {
    config,
    model,
    yearRange,
    years: yearsIn(yearRange),
    ages,
    lengthBins: readLengthBins(model),
    steps,
    categories: new Categories(config.only('categories')),
  };
}

/** The stock must start from its unfished equilibrium. */
function checkInitialisation(config: Configuration, model: Block, oldest: number): void {
  if (model.words('initialisation_phases').length > 1)
    model.unsupported(
      'initialisation_phases',
      'more than one phase is not supported',
      'start from the unfished equilibrium alone',
    );
  const phase = config.namedBy(model, 'initialisation_phases', 'initialisation_phase');
  for (const label of phase.has('exclude_processes') ? phase.words('exclude_processes') : []) {
    const { type } = config.named('process', label, phase.placeOf('exclude_processes'));
    if (!['tag_by_length', 'tag_loss', 'null_process'].includes(type))
      phase.unsupported('exclude_processes', `leaving out ${label} is not supported`, 'keep it in');
  }
  if (phase.type !== 'iterative') return;
  if (phase.number('years', { min: 0, whole: true }) < 2 * oldest)
    phase.unsupported(
      'years',
      'these are too few to reach the equilibrium that isobath starts from',
      'use type derived',
    );
  config.warn(
    phase.placeOf('type'),
    'isobath starts from the exact equilibrium, which these iterations approach',
    'Expect small differences in the plus group',
  );
}

function readLengthBins(block: Block, plusGroup?: boolean): LengthBins | undefined {
  if (!block.has('length_bins')) return undefined;
  const edgesCm = block.numbers('length_bins', { min: 0 });
  if (
    edgesCm.length < 2 ||
    edgesCm.length > LIMITS.lengthBins ||
    edgesCm.some((edge, index) => edge <= edgesCm[index - 1])
  ) {
    block.refuse(
      'length_bins',
      'these are not usable edges',
      `Give from 2 to ${LIMITS.lengthBins}, each longer than the one before`,
    );
  }
  return { edgesCm, plusGroup: plusGroup ?? block.flag('length_plus', true) };
}

/** A process's type, with every kind of recruitment as one. */
export function roleOf({ type }: Block): string {
  return type.startsWith('recruitment_') ? 'recruitment' : type;
}

/** The processes of a type that the year runs, in order, each once. */
export function processesOf({ steps }: Frame, type: string): Block[] {
  return [...new Set(steps.flatMap(({ processes }) => processes))].filter((process) => roleOf(process) === type);
}

export function soleProcess(frame: Frame, type: string): Block {
  const [process, second] = processesOf(frame, type);
  second?.unsupported(undefined, `only one process of type ${type} is supported`, 'keep one');
  if (!process && frame.config.problems.length > 0) throw new AlreadyRefused();
  return process ?? frame.model.refuse('time_steps', `no time step has a process of type ${type}`, 'Add one');
}

/** A block's years, each once and within the model's. */
export function yearsOf({ yearRange: [min, max] }: Frame, block: Block, key = 'years'): number[] {
  const years = block.numbers(key, { min, max, whole: true });
  return new Set(years).size === years.length ? years : block.refuse(key, 'a year is listed twice', 'Keep one');
}

/** A block's own length bins, or else the model's. */
export function binsOf({ lengthBins, model }: Frame, block: Block): LengthBins {
  if (!lengthBins) return model.refuse('length_bins', `${block.title} needs length bins`, 'Add length_bins to @model');
  const plusGroup = block.flag('plus_group', lengthBins.plusGroup);
  return readLengthBins(block, plusGroup) ?? { ...lengthBins, plusGroup };
}

export function countOf({ edgesCm, plusGroup }: LengthBins): number {
  return edgesCm.length - Number(!plusGroup);
}
