// A text table of any length, read a part at a time by the one table reader.
import { createReadStream, statSync } from 'node:fs';
import { InputError, type Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { type Columns, type RowOf, type Sheet, type Table, TableReader, type TaxonSplit } from '../input/table.js';
import { flagsOf, readTable, sheetOfBytes, tableOf } from '../input/table.js';
import { disk } from './disk.js';

const PART_BYTES = 2 ** 20;
const [NEWLINE, QUOTE] = [...'\n"'].map((character) => character.charCodeAt(0));

/** Each row is a result of its own, so several taxa may share a table, and a part may have none of the chosen one. */
class ResultsReader extends TableReader {
  protected override readonly checkTaxa = (): void => {};

  protected override ofOneTaxon(sheet: Sheet): Sheet {
    return this.choices.flags?.taxon ? super.ofOneTaxon(sheet) : sheet;
  }

  protected override accountForTaxa(_: Sheet, { own }: TaxonSplit): Sheet['lines'] {
    return own;
  }
}

/**
 * Calls `visit` with each part in turn, and returns the warnings. These and any InputError, from `visit` too, have
 * their lines in the whole file. `files` may carry the user's choice of headings and taxon.
 */
export async function visitTable<Wanted extends Columns>(
  file: string,
  columns: Wanted,
  visit: (part: Table<RowOf<Wanted>>) => void,
  files: Files = disk,
): Promise<Problem[]> {
  const warnings: Problem[] = [];
  const reader = new ResultsReader(files, { flags: flagsOf(files) }, warnings);
  if (await canBeCut(file)) await visitParts(file, columns, visit, reader, warnings);
  else visit(await readTable(reader, file, columns));
  reader.finish();
  return warnings;
}

async function visitParts<Wanted extends Columns>(
  file: string,
  columns: Wanted,
  visit: (part: Table<RowOf<Wanted>>) => void,
  reader: TableReader,
  warnings: Problem[],
): Promise<void> {
  /** The lines down to the header, which every later part is given too. */
  let head: Buffer | undefined;
  let linesBefore = 0;
  for await (const part of partsOf(file)) {
    const bytes = head ? Buffer.concat([head, part]) : part;
    const skipped = head ? linesBefore - countOf(NEWLINE, head) : 0;
    const inWholeFile = (problem: Problem): Problem => ({ ...problem, line: problem.line && problem.line + skipped });
    const earlier = warnings.length;
    try {
      const sheet = await sheetOfBytes(reader, bytes, file, columns);
      head ??= firstLines(part, sheet.headerLine ?? 1);
      visit(tableOf(sheet, columns));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.problems.map(inWholeFile));
    }
    warnings.push(...warnings.splice(earlier).map(inWholeFile));
    linesBefore += countOf(NEWLINE, part);
  }
}

/** Workbooks and UTF-16 hold zero bytes, and must be read whole. */
async function canBeCut(file: string): Promise<boolean> {
  try {
    if (statSync(file).size <= PART_BYTES) return false;
    for await (const start of createReadStream(file, { end: 2 ** 16 - 1 }))
      return start.includes(NEWLINE) && !start.includes(0);
  } catch {
    // The whole-file reader says what is wrong.
  }
  return false;
}

async function* partsOf(file: string): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of createReadStream(file, { highWaterMark: PART_BYTES })) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = endOfLastRow(bytes);
    yield bytes.subarray(0, end);
    rest = bytes.subarray(end);
  }
  if (rest.length > 0) yield rest;
}

/** After the last line break that is not within quotes; failing that, after the last of any kind. */
function endOfLastRow(bytes: Buffer): number {
  let quotes = countOf(QUOTE, bytes);
  for (let at = bytes.length - 1; at >= 0; at--) {
    if (bytes[at] === QUOTE) quotes--;
    else if (bytes[at] === NEWLINE && quotes % 2 === 0) return at + 1;
  }
  return bytes.lastIndexOf(NEWLINE) + 1 || bytes.length;
}

function countOf(byte: number, bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

function firstLines(bytes: Buffer, lines: number): Buffer {
  let end = 0;
  for (let line = 0; line < lines; line++) end = bytes.indexOf(NEWLINE, end) + 1;
  return bytes.subarray(0, end);
}
