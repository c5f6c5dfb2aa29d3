// The one table reader. A source becomes a Sheet of raw cells under a header, and a Sheet becomes typed rows.
import { z } from 'zod';
import { InputError } from './errors.js';
import type { Files } from './files.js';
import type { KeyPath, Settings } from './settings.js';
import { tableKeysOf } from './table/choices.js';
import type { Columns } from './table/columns.js';
import { inlineSheet } from './table/inline.js';
import type { ReadSheet as Sheet } from './table/read-sheet.js';
import { TableReader } from './table/reader.js';
import { type RowOf, type Table, tableOf } from './table/rows.js';

export {
  type Column,
  type Columns,
  alias,
  count,
  date,
  ifPresent,
  integer,
  number,
  optional,
  text,
  withGaps,
} from './table/columns.js';
export { TableChoices, type TableOptions, tableChoiceFields, tableKeysOf } from './table/choices.js';
export { settleCounts } from './table/counts.js';
export type { CalendarDate } from './table/dates.js';
export { type Matrix, matrixOf } from './table/matrix.js';
export { type ReadSheet as Sheet, linesOf, listed } from './table/read-sheet.js';
export type { TaxonSplit } from './table/taxa.js';
export { TableReader, flagsOf } from './table/reader.js';
export { DAY, FISH_IDS, type FishEvent, STRATA, eachFishOnce, refuseRepeatedAmounts } from './table/repeats.js';
export { type RowOf, type Table, hasColumn, refuseDuplicates, tableOf } from './table/rows.js';
export { BadCell } from './table/sheet.js';
export { headingsFor } from './table/vocabulary.js';

export const tableSource = z
  .union([z.string().min(1), z.array(z.record(z.string(), z.unknown()))])
  .describe('The path of a CSV, TSV or xlsx file, or a list of rows');

export type TableSource = z.output<typeof tableSource>;

/** The scenarios of a study are given the very same bytes, which need cutting into cells only once. */
const sheetsRead = new WeakMap<Uint8Array, Map<string, Sheet>>();

export async function readTable<Wanted extends Columns>(
  files: Files,
  path: string,
  columns: Wanted,
): Promise<Table<RowOf<Wanted>>> {
  return tableOf(await readSheet(files, path, columns), columns);
}

/** The table that a YAML file names, or holds as a list of rows, at `keyPath`. */
export async function tableAt<Wanted extends Columns>(
  files: Files,
  settings: Settings,
  keyPath: KeyPath,
  source: TableSource,
  columns: Wanted,
): Promise<Table<RowOf<Wanted>>> {
  return tableOf(await sheetAt(files, settings, keyPath, source, columns), columns);
}

/**
 * A file's cells, for `tableOf` or `matrixOf` once its headings have been seen. The `likely` columns tell the header
 * from a title, and totals from data. Only a `TableReader` gathers warnings. `book.xlsx#catch` names one sheet of a workbook.
 */
export async function readSheet(files: Files, path: string, likely: Columns = {}): Promise<Sheet> {
  const reader = files instanceof TableReader ? files : new TableReader(files);
  return reader.prepare(await rawSheet(files, path, reader.likely(likely)), likely);
}

/** As `readSheet`, for a part of a text file that is already in memory. */
export async function sheetOfBytes(
  reader: TableReader,
  bytes: Uint8Array,
  file: string,
  likely: Columns,
): Promise<Sheet> {
  return reader.prepare(await rawSheet({ read: async () => bytes }, file, reader.likely(likely)), likely);
}

async function rawSheet(files: Pick<Files, 'read'>, path: string, likely: Columns): Promise<Sheet> {
  const [, file = path, sheetName] = /^(.*\.xls[xm])#(.+)$/i.exec(path) ?? [];
  const bytes = await files.read(file);
  const known = sheetsRead.get(bytes) ?? new Map<string, Sheet>();
  const key = JSON.stringify([path, Object.entries(likely).map(([name, { aliases }]) => [name, aliases])]);
  const sheet =
    known.get(key) ?? (await (await import('./table/formats.js')).sheetOfFile(bytes, file, sheetName, likely));
  sheetsRead.set(bytes, known.set(key, sheet));
  return sheet;
}

/** As `readSheet`, for what a YAML file has at `keyPath`. */
export async function sheetAt(
  files: Files,
  settings: Settings,
  keyPath: KeyPath,
  source: TableSource,
  likely: Columns = {},
): Promise<Sheet> {
  const reader = files instanceof TableReader ? files : TableReader.of(files, settings, tableKeysOf(settings), []);
  if (typeof source !== 'string') return reader.prepare(inlineSheet(settings, keyPath, source), likely);
  const place = settings.placeOf(keyPath);
  const blameSettings = (error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    const [{ file, message, remedy }] = error.problems;
    throw new InputError({ ...place, message: `${file}: ${message}`, remedy });
  };
  const namedFiles = { read: (path: string) => files.read(path).catch(blameSettings) };
  return reader.prepare(await rawSheet(namedFiles, files.resolve(place.file, source), reader.likely(likely)), likely);
}
