import { InputError, type Problem } from '../errors.js';

const MOST_LISTED = 40;

/** Gathers what is wrong with a table, to report it all at once. Past the first few, problems are only counted. */
export class ProblemList {
  private readonly listed: Problem[] = [];
  private unlisted = 0;

  constructor(private readonly file: string) {}

  add(describe: () => Problem): void {
    if (this.listed.length < MOST_LISTED) this.listed.push(describe());
    else this.unlisted++;
  }

  throwIfAny(): void {
    if (this.listed.length === 0) return;
    const rest = { file: this.file, message: `there are ${this.unlisted} more`, remedy: 'Correct those above first' };
    throw new InputError(this.unlisted > 0 ? [...this.listed, rest] : this.listed);
  }
}
