// Excel workbooks. Loaded only when one is met.
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../errors.js';
import { suggest } from '../nearest.js';
import type { Columns } from './columns.js';
import { bestHeader, isBlank, sheetOfLines } from './header.js';
import { type Cell, type Line, type Sheet, quoted } from './sheet.js';
import { checkedArchive } from './workbook-archive.js';

interface Tab {
  readonly name: string;
  readonly lines: readonly Line[];
}

export async function workbookSheet(
  bytes: Uint8Array,
  file: string,
  sheetName: string | undefined,
  likely: Columns,
): Promise<Sheet> {
  const tabs = await readTabs(bytes, file);
  const tab = sheetName === undefined ? likeliestTab(tabs, file, likely) : namedTab(tabs, file, sheetName);
  return sheetOfLines(tab?.lines ?? [], tab && tabs.length > 1 ? `${file}#${tab.name}` : file, likely);
}

async function readTabs(bytes: Uint8Array, file: string): Promise<Tab[]> {
  try {
    const sheets = await readWorkbook(checkedArchive(bytes, file));
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      lines: data.map((row, index) => ({ line: index + 1, cells: row.map(plainCell) })).filter((row) => !isBlank(row)),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      file,
      message: `this is damaged, or is not an xlsx workbook (${(error as Error).message})`,
      remedy: 'Open it in a spreadsheet program and save it as xlsx or CSV',
    });
  }
}

function plainCell(value: unknown): Cell {
  if (value instanceof Date) return value.toJSON()?.slice(0, 'yyyy-mm-dd'.length) ?? 'an impossible date';
  return typeof value === 'number' ? value : String(value ?? '').trim();
}

function namedTab(tabs: readonly Tab[], file: string, wanted: string): Tab {
  const tab = tabs.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (tab) return tab;
  const names = tabs.map(({ name }) => name);
  throw new InputError({ file, message: `there is no sheet ${quoted(wanted)}`, remedy: suggest(wanted, names) });
}

/** The one sheet that has most of the `likely` columns. */
function likeliestTab(tabs: readonly Tab[], file: string, likely: Columns): Tab | undefined {
  const [best, next] = tabs
    .filter(({ lines }) => lines.length > 0)
    .map((tab) => ({ ...tab, matches: bestHeader(tab.lines, likely).matches }))
    .sort((a, b) => b.matches - a.matches);
  if (next === undefined || next.matches < best.matches) return best;
  throw new InputError({
    file,
    message: `the table could be on the sheet ${quoted(best.name)} or ${quoted(next.name)}`,
    remedy: `Add the sheet to the path, as in ${quoted(`book.xlsx#${best.name}`)}`,
  });
}
