// Tables that hold several species.
import { InputError } from '../errors.js';
import { type ReadSheet, listed } from './read-sheet.js';
import { type Line, isMissing } from './sheet.js';
import { cellAt } from './text-lines.js';

export interface TaxonSplit {
  readonly taxon: string;
  /** All that the table names. */
  readonly taxa: readonly string[];
  readonly own: readonly Line[];
  /** The lines of other taxa, and of none. */
  readonly named: readonly Line[];
  readonly unnamed: readonly Line[];
}

/** The lines of the `chosen` taxon, or else of the first. Undefined if the column at `position` is empty. */
export function splitByTaxon(sheet: ReadSheet, position: number, chosen?: string): TaxonSplit | undefined {
  const taxa = new Set<string>();
  const [named, unnamed]: Line[][] = [[], []];
  let taxon = chosen === undefined ? undefined : codeOf(chosen);
  let [lastCell, code]: [unknown, string] = [undefined, ''];
  for (const line of sheet.lines) {
    const cell = cellAt(line, position);
    if (isMissing(cell)) {
      unnamed.push(line);
      continue;
    }
    if (cell !== lastCell) taxa.add((code = codeOf(String((lastCell = cell)))));
    taxon ??= code;
    if (code !== taxon) named.push(line);
  }
  if (taxon === undefined || taxa.size === 0) return undefined;
  let [nextNamed, nextUnnamed] = [0, 0];
  const isOwn = (line: Line): boolean =>
    !((line === named[nextNamed] && ++nextNamed) || (line === unnamed[nextUnnamed] && ++nextUnnamed));
  const own = named.length + unnamed.length > 0 ? sheet.lines.filter(isOwn) : sheet.lines;
  return { taxon, taxa: [...taxa], own, named, unnamed };
}

/** Species are never pooled, and a table with none of the chosen one is more likely a slip than empty. */
export function refuseMixture(
  sheet: ReadSheet,
  position: number,
  { taxon, taxa, own }: TaxonSplit,
  chosen?: string,
): void {
  if (chosen === undefined ? taxa.length === 1 : own.length > 0) return;
  throw new InputError({
    ...sheet.placeOf(sheet.lines[0].line, sheet.headings[position]),
    message: `${chosen === undefined ? 'there are several taxa' : `no record is of ${taxon}`}: ${listed(taxa)}`,
    remedy: 'Choose one of them with --taxon',
  });
}

function codeOf(written: string): string {
  return written.normalize('NFKC').toUpperCase();
}
