// A small xlsx file can unpack to gigabytes, or place one cell so far out that the grid up to it fills memory.
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { refusePastLimit } from './limits.js';
import { addressOf } from './workbook-marks.js';

/** Deflate expands about 1,000 times at most, so each step overshoots the limit by 16 MB at most. */
const STEP_BYTES = 2 ** 14;
const MOST_PARTS = 10_000;
/** The `r` attribute of a row (`7`) or a cell (`AB7`). */
const ADDRESS = /\sr\s*=\s*["']([^"']*)/g;
const WORKBOOK = 'xl/workbook.xml';

/** The workbook's XML parts, checked against the limits. */
export function checkedParts(bytes: Uint8Array, file: string): Map<string, Uint8Array> {
  const parts = unpack(bytes, file);
  let cells = 0;
  for (const part of parts.values()) {
    const xml = new TextDecoder().decode(part);
    if (!xml.includes('sheetData')) continue;
    const { rows, columns } = extentOf(xml);
    refusePastLimit(file, 'rows', rows);
    refusePastLimit(file, 'columns', columns);
    refusePastLimit(file, 'cells', (cells += rows * Math.max(1, columns)));
  }
  return parts;
}

/** For the library, which knows that dates count from 1904 only where that is written as `1`. */
export function archiveOf(parts: ReadonlyMap<string, Uint8Array>): ArrayBuffer {
  const workbook = new TextDecoder()
    .decode(parts.get(WORKBOOK))
    .replace(/(date1904\s*=\s*["'])true/, (_, key) => `${key}1`);
  const mended = parts.has(WORKBOOK) && { [WORKBOOK]: new TextEncoder().encode(workbook) };
  return zipSync({ ...Object.fromEntries(parts), ...mended }, { level: 0 }).buffer as ArrayBuffer;
}

/** Counts the bytes as they come, since the sizes that an archive declares may be false. */
function unpack(bytes: Uint8Array, file: string): Map<string, Uint8Array> {
  const pieces = new Map<string, Uint8Array[]>();
  let unpacked = 0;
  const archive = new Unzip((entry) => {
    if (!/\.(xml|rels)$/.test(entry.name)) return;
    if (pieces.size >= MOST_PARTS) throw new Error(`it has over ${MOST_PARTS} parts`);
    refuseUnpacked(file, unpacked + (entry.originalSize ?? 0));
    const chunks: Uint8Array[] = [];
    pieces.set(entry.name, chunks);
    entry.ondata = (error, chunk) => {
      if (error) throw error;
      refuseUnpacked(file, (unpacked += chunk.length));
      chunks.push(chunk);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += STEP_BYTES) {
    archive.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
  }
  return new Map([...pieces].map(([name, chunks]) => [name, joined(chunks)]));
}

function refuseUnpacked(file: string, size: number): void {
  if (size <= LIMITS.tableBytes) return;
  throw new InputError({
    file,
    message: `the workbook unpacks to more than the limit of ${LIMITS.tableBytes / 2 ** 20} MB`,
    remedy: 'Save the sheet as CSV',
  });
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

function extentOf(xml: string): { rows: number; columns: number } {
  let rows = 0;
  let columns = 0;
  for (const [, address] of xml.matchAll(ADDRESS)) {
    const { row, column } = addressOf(address);
    rows = Math.max(rows, row);
    columns = Math.max(columns, column);
  }
  return { rows, columns };
}
