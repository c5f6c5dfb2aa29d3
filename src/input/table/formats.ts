import { InputError } from '../errors.js';
import { decodeFile } from '../text.js';
import type { Columns } from './columns.js';
import { delimitedSheet } from './delimited.js';
import type { ReadSheet } from './read-sheet.js';

const ZIP = [0x50, 0x4b, 0x03, 0x04];
const UNSUPPORTED = [
  { signature: [0xd0, 0xcf, 0x11, 0xe0], name: 'an old Excel file (.xls), or a workbook with a password' },
  { signature: [0x1f, 0x8b], name: 'a compressed file (.gz, .rds or .RData)' },
  { signature: [0x25, 0x50, 0x44, 0x46], name: 'a PDF file' },
];

/** Goes by what the file holds, whatever its name says. */
export async function sheetOfFile(
  bytes: Uint8Array,
  file: string,
  sheetName: string | undefined,
  likely: Columns,
): Promise<ReadSheet> {
  const beginsWith = (signature: readonly number[]): boolean => signature.every((byte, at) => bytes[at] === byte);
  if (beginsWith(ZIP)) {
    const { workbookSheet } = await import('./workbook.js');
    return workbookSheet(bytes, file, sheetName, likely);
  }
  const format = UNSUPPORTED.find(({ signature }) => beginsWith(signature));
  if (format) throw new InputError({ file, message: `this is ${format.name}`, remedy: 'Save it as CSV or plain xlsx' });
  const { text, readWarnings } = decodeFile(bytes, file);
  const sheet = delimitedSheet(text, file, likely);
  return { ...sheet, readWarnings: [...readWarnings, ...(sheet.readWarnings ?? [])] };
}
