// Excel workbooks. Loaded only when one is met.
import readWorkbook from 'read-excel-file/universal';
import { InputError, type Problem } from '../errors.js';
import { suggest } from '../nearest.js';
import type { Columns } from './columns.js';
import { bestHeader, sheetOfLines } from './header.js';
import type { ReadSheet } from './read-sheet.js';
import { type Line, quoted } from './sheet.js';
import { archiveOf, checkedParts } from './workbook-archive.js';
import { linesSeen, withMarks } from './workbook-cells.js';
import { type Marks, marksOf } from './workbook-marks.js';

interface Tab {
  readonly name: string;
  readonly lines: readonly Line[];
  readonly marks: Marks;
}

export async function workbookSheet(
  bytes: Uint8Array,
  file: string,
  sheetName: string | undefined,
  likely: Columns,
): Promise<ReadSheet> {
  const tabs = await readTabs(bytes, file);
  const tab = sheetName === undefined ? likeliestTab(tabs, file, likely) : namedTab(tabs, file, sheetName);
  if (!tab) return sheetOfLines([], file, likely);
  const sheet = withMarks(sheetOfLines(tab.lines, tabs.length > 1 ? `${file}#${tab.name}` : file, likely), tab.marks);
  const readWarnings = sheetName === undefined ? warningsAbout(tab, tabs, file, likely) : [];
  return { ...sheet, readWarnings: [...readWarnings, ...(sheet.readWarnings ?? [])] };
}

async function readTabs(bytes: Uint8Array, file: string): Promise<Tab[]> {
  try {
    const parts = checkedParts(bytes, file);
    const sheets = await readWorkbook(archiveOf(parts));
    const marks = marksOf(parts);
    // A tab that holds only a chart has no data.
    return sheets.flatMap(({ sheet, data }, at) =>
      data ? { name: sheet, lines: linesSeen(data, marks[at]), marks: marks[at] } : [],
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({
      file,
      message: `this is damaged, or is not an xlsx workbook (${(error as Error).message})`,
      remedy: 'Open it in a spreadsheet program and save it as xlsx or CSV',
    });
  }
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
    remedy: howToName(best),
  });
}

/** Where the tab that was chosen may not be the one meant, or not the whole of the table. */
function warningsAbout(chosen: Tab, tabs: readonly Tab[], file: string, likely: Columns): Problem[] {
  const matchesOf = ({ lines }: Tab): number => bestHeader(lines, likely).matches;
  const most = matchesOf(chosen);
  const alike = tabs.filter((tab) => tab.name !== chosen.name && matchesOf(tab) >= Math.max(2, most / 2));
  if (alike.length === 0 && !chosen.marks.isHidden) return [];
  const read = `the table is read from the ${chosen.marks.isHidden ? 'hidden ' : ''}sheet ${quoted(chosen.name)}`;
  const others = alike.map(({ name }) => quoted(name)).join(', ');
  return [
    {
      file,
      message: others ? `${read}, and not from ${others} with some of the same columns` : read,
      remedy: howToName(chosen),
    },
  ];
}

function howToName({ name }: Tab): string {
  return `Add the sheet to the path, as in ${quoted(`book.xlsx#${name}`)}`;
}
