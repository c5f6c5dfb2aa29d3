import { InputError, type Place } from '../../input/errors.js';
import { sum } from '../../statistics/vectors.js';
import { type Block, changing } from '../syntax/block.js';
import { type Frame, processesOf, soleProcess, yearsOf } from './frame.js';

/** What a category holds. Untagged fish have no year. */
interface Role {
  readonly sex: number;
  readonly releaseYear?: number;
}

export interface Coverage {
  readonly untaggedOnly: boolean;
  /** Where there are two, and only one is covered. */
  readonly sex?: number;
}

/**
 * Reads Casal2's categories as sexes and tagged cohorts: those that take recruits are the untagged of each sex, and
 * those that tagging fills are cohorts. Any other stays empty.
 */
export class Partition {
  /** By sex. */
  readonly untagged: readonly string[];
  readonly recruitShares: readonly number[];
  readonly roles = new Map<string, Role>();

  constructor(private readonly frame: Frame) {
    const recruitment = soleProcess(frame, 'recruitment');
    const listed = frame.categories.listOf(recruitment, 'categories');
    const shares = recruitment.numbers('proportions', { min: 0, max: 1 }, listed.length);
    if (Math.abs(sum(shares) - 1) > 1e-4)
      recruitment.refuse('proportions', `these add up to ${sum(shares)}`, 'Make them add up to 1');
    this.untagged = listed.filter((_, index) => shares[index] > 0);
    this.recruitShares = shares.filter((share) => share > 0);
    if (this.untagged.length > 2 || new Set(this.untagged).size < this.untagged.length)
      recruitment.unsupported(
        'categories',
        'recruits can enter one category, or one for each of two sexes',
        'keep only sexes and tags as categories',
      );
    this.untagged.forEach((name, sex) => this.roles.set(name, { sex }));
    frame.config.attemptEach(processesOf(frame, 'tag_by_length'), (process) => this.addCohort(process));
  }

  /** The categories of the fish tagged in a year, by sex. */
  cohort(year: number): string[] {
    return [...this.roles].filter(([, { releaseYear }]) => releaseYear === year).map(([name]) => name);
  }

  /** Which fish `names` hold: all, or as far as is allowed, only the untagged or only one sex. Any other is refused. */
  coverage(names: readonly string[], place: Place, allowed: { untagged?: boolean; oneSex?: boolean } = {}): Coverage {
    const held = names.filter((name) => this.roles.has(name));
    if (new Set(held).size < held.length)
      throw new InputError({ ...place, message: 'a category is listed twice', remedy: 'Keep one' });
    const sexes = new Set(held.map((name) => this.roles.get(name)?.sex));
    const [sex] = allowed.oneSex && sexes.size === 1 && this.untagged.length > 1 ? sexes : [];
    const left = [...this.roles].filter(([name, role]) => role.sex === (sex ?? role.sex) && !held.includes(name));
    const isUntagged =
      held.every((name) => this.untagged.includes(name)) && left.every(([name]) => !this.untagged.includes(name));
    if (left.length === 0 || (allowed.untagged && isUntagged)) return { untaggedOnly: left.length > 0, sex };
    throw new InputError({
      ...place,
      message: `leaving out ${left[0][0]} is not supported`,
      remedy: changing(`list every category${allowed.untagged ? ', or just the untagged ones' : ''}`),
    });
  }

  /** From a value for each category, that of each sex that has any. Tagged and untagged fish must share it. */
  bySex<Item>(names: readonly string[], values: readonly Item[], place: Place): (Item | undefined)[] {
    return this.untagged.map((untagged, sex) => {
      const own = values.filter((_, index) => this.roles.get(names[index])?.sex === sex);
      if (own.every((value) => value === own[0])) return own.at(0);
      throw new InputError({
        ...place,
        message: `the categories of the sex of ${untagged} do not all have the same one`,
        remedy: changing('give them all the same'),
      });
    });
  }

  private addCohort(process: Block): void {
    const { categories } = this.frame;
    const [releaseYear, second] = yearsOf(this.frame, process);
    if (second !== undefined)
      process.unsupported(
        'years',
        'tagging in several years into the same categories is not supported',
        'give each year a process and categories of its own',
      );
    const from = categories.listOf(process, 'from');
    if (String(from.toSorted()) !== String(this.untagged.toSorted()))
      process.unsupported(
        'from',
        'fish can be tagged only from all the untagged categories together',
        `write ${this.untagged.join('+')}`,
      );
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
      process.unsupported(
        'to',
        'the fish tagged in a year need one category for each sex, which no other year uses',
        'list those categories, in the order of from',
      );
    if (isNew) this.untagged.forEach((name, sex) => this.roles.set(to[from.indexOf(name)], { sex, releaseYear }));
  }
}
