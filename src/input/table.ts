// The one table reader. A source becomes a Sheet of raw cells under a header, and a Sheet becomes typed rows.
import { z } from 'zod';
import { InputError } from './errors.js';
import type { Files } from './files.js';
import type { KeyPath, Settings } from './settings.js';
import type { Columns } from './table/columns.js';
import { inlineSheet } from './table/inline.js';
import { type RowOf, type Table, tableOf } from './table/rows.js';
import type { Sheet } from './table/sheet.js';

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
export type { CalendarDate } from './table/dates.js';
export { type Matrix, matrixOf } from './table/matrix.js';
export { type RowOf, type Table, hasColumn, refuseDuplicates, tableOf } from './table/rows.js';
export { BadCell, type Sheet } from './table/sheet.js';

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
 * A file's cells, for `tableOf` or `matrixOf` once its headings have been seen. Any `likely` columns help to tell the
 * header from a title. `book.xlsx#catch` names one sheet of a workbook.
 */
export async function readSheet(files: Files, path: string, likely: Columns = {}): Promise<Sheet> {
  const [, file = path, sheetName] = /^(.*\.xls[xm])#(.+)$/i.exec(path) ?? [];
  const bytes = await files.read(file);
  const known = sheetsRead.get(bytes) ?? new Map<string, Sheet>();
  const key = JSON.stringify([path, Object.keys(likely)]);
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
  if (typeof source !== 'string') return inlineSheet(settings, keyPath, source);
  const place = settings.placeOf(keyPath);
  const blameSettings = (error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    const [{ file, message, remedy }] = error.problems;
    throw new InputError({ ...place, message: `${file}: ${message}`, remedy });
  };
  const namedFiles: Files = {
    resolve: (from, relative) => files.resolve(from, relative),
    read: (path) => files.read(path).catch(blameSettings),
  };
  return readSheet(namedFiles, files.resolve(place.file, source), likely);
}
