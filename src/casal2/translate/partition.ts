import { InputError, type Place } from '../../input/errors.js';
import type { Block } from '../syntax/block.js';
import { type Frame, processesOf, soleProcess, yearsOf } from './frame.js';

/** What a category holds. Untagged fish have no year. */
interface Role {
  readonly sex: number;
  readonly releaseYear?: number;
}

/**
 * Reads Casal2's categories as sexes and tagged cohorts: those that take recruits are the untagged of each sex, and
 * those that tagging fills are cohorts. Any other stays empty.
 */
export class Partition {
  /** By sex. */
  readonly untagged: readonly string[];
  readonly roles = new Map<string, Role>();

  constructor(private readonly frame: Frame) {
    const recruitment = soleProcess(frame, 'recruitment_beverton_holt');
    this.untagged = frame.categories.listOf(recruitment, 'categories');
    if (this.untagged.length > 2 || new Set(this.untagged).size < this.untagged.length) {
      recruitment.refuse(
        'categories',
        'recruits can enter one category, or one for each of two sexes',
        'List only those',
      );
    }
    this.untagged.forEach((name, sex) => this.roles.set(name, { sex }));
    frame.config.attemptEach(processesOf(frame, 'tag_by_length'), (process) => this.addCohort(process));
  }

  /** The categories of the fish tagged in a year, by sex. */
  cohort(year: number): string[] {
    return [...this.roles].filter(([, { releaseYear }]) => releaseYear === year).map(([name]) => name);
  }

  /** Whether `names` hold every fish, or else just the untagged. Any other selection is refused. */
  coverage(names: readonly string[], place: Place, allowUntagged = false): 'all' | 'untagged' {
    const held = names.filter((name) => this.roles.has(name));
    const refuse = (message: string, remedy: string): never => {
      throw new InputError({ ...place, message, remedy });
    };
    if (new Set(held).size < held.length) refuse('a category is listed twice', 'Keep one');
    if (held.length === this.roles.size) return 'all';
    if (allowUntagged && held.length === this.untagged.length && held.every((name) => this.untagged.includes(name)))
      return 'untagged';
    const missing = [...this.roles.keys()].find((name) => !held.includes(name));
    return refuse(
      `leaving out ${missing} is not supported`,
      `List every category${allowUntagged ? ', or just the untagged ones' : ''}`,
    );
  }

  /** From a value for each category, that of each sex. Tagged and untagged fish must share it. */
  bySex<Item>(names: readonly string[], values: readonly Item[], place: Place): Item[] {
    return this.untagged.map((untagged, sex) => {
      const own = values.filter((_, index) => this.roles.get(names[index])?.sex === sex);
      if (own.length > 0 && own.every((value) => value === own[0])) return own[0];
      throw new InputError({
        ...place,
        message: `the categories of the sex of ${untagged} do not all have the same one`,
        remedy: 'Give them all the same',
      });
    });
  }

  private addCohort(process: Block): void {
    const { categories } = this.frame;
    const [releaseYear, second] = yearsOf(this.frame, process);
    if (second !== undefined)
      process.refuse(
        'years',
        'tagging in several years into the same categories is not supported',
        'Give each year a process and categories of its own',
      );
    const [from, ...others] = categories.groupsOf(process, 'from');
    if (
      others.length > 0 ||
      (this.coverage(from, process.placeOf('from'), true) === 'all' && this.roles.size > this.untagged.length)
    ) {
      process.refuse(
        'from',
        'fish can be tagged only from all the untagged categories together',
        `Write ${this.untagged.join('+')}`,
      );
    }
    const to = categories.listOf(process, 'to');
    const known = this.cohort(releaseYear);
    const isNew = known.length === 0 && to.every((name) => !this.roles.has(name));
    const fits =
      to.length === from.length &&
      new Set(to).size === to.length &&
      from.every((name, index) => {
        const [source, target] = [this.roles.get(name), this.roles.get(to[index])];
        return source && (isNew || (target?.sex === source.sex && target.releaseYear === releaseYear));
      });
    if (!fits)
      process.refuse(
        'to',
        'the fish tagged in a year need one category for each sex, which no other year uses',
        'List those categories, in the order of from',
      );
    if (isNew) this.untagged.forEach((name, sex) => this.roles.set(to[from.indexOf(name)], { sex, releaseYear }));
  }
}
