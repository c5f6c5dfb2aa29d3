/** Where something stands in a user's file. */
export interface Place {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** A column's name, or a key's path such as `tagging.tag_loss`. */
  readonly field?: string;
}

/** One thing wrong with the input, and what to do about it. */
export interface Problem extends Place {
  readonly message: string;
  readonly remedy: string;
}

const MOST_PROBLEMS_SHOWN = 50;

/** Bad input or usage. The command line prints the message alone and exits with status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const all = [problems].flat();
    const lines = all.slice(0, MOST_PROBLEMS_SHOWN).map(describeProblem);
    if (all.length > lines.length) lines.push(`... and ${all.length - lines.length} more.`);
    super(lines.join('\n'));
    this.problems = all;
  }
}

/** `file:line: field: message. Remedy.` */
export function describeProblem({ file, line, field, message, remedy }: Problem): string {
  const where = file !== undefined && line !== undefined ? `${file}:${line}` : file;
  return [where, field, `${message}. ${remedy}.`].filter(Boolean).join(': ');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
