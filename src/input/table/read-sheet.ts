import type { Problem } from '../errors.js';
import type { Line, Sheet } from './sheet.js';

/** A sheet on its way through the reader, with what has been learnt of it. */
export interface ReadSheet extends Sheet {
  /** What arose in cutting the file into cells. */
  readonly readWarnings?: readonly Problem[];
  /** The lines that were set aside for their taxon. */
  readonly otherTaxa?: { readonly named: readonly Line[]; readonly unnamed: readonly Line[] };
  /** Records that columns were read, so that the others can be named. */
  markUsed?(positions: readonly number[], headings: readonly string[]): void;
  warn?(problem: Problem): void;
}

const MOST_LISTED = 10;

/** The first few, for a message. */
export function listed(items: readonly (string | number)[]): string {
  return `${items.slice(0, MOST_LISTED).join(', ')}${items.length > MOST_LISTED ? ', ...' : ''}`;
}

/** Such as "lines 4, 7, 10". */
export function linesOf(rows: readonly { readonly line: number }[]): string {
  return `line${rows.length > 1 ? 's' : ''} ${listed(rows.slice(0, MOST_LISTED + 1).map(({ line }) => line))}`;
}
