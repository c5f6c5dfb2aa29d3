import fc from 'fast-check';
import { expect, test } from 'vitest';
import { date, integer, number, readTable } from '../../src/input/table.js';
import { damaged, resultOrRefusal } from '../support/damage.js';
import { filesOf } from '../support/files.js';
import { workbook } from '../support/workbook.js';

const COLUMNS = { year: integer(), catch_t: number() };
const CATCH = [['Catch history'], [], ['Year', null, 'Catch (t)'], [2009, null, 1.234], ['2010', null, '56,3']];
const ROWS = [
  { line: 4, year: 2009, catch_t: 1.234 },
  { line: 5, year: 2010, catch_t: 56.3 },
];

const read = (bytes, sheet = '', columns = COLUMNS) =>
  readTable(filesOf({ 'b.xlsx': bytes }), `b.xlsx${sheet}`, columns);

test('the sheet with the columns is found, and lines are its row numbers', async () => {
  const table = await read(workbook({ notes: [['Read me']], catch: CATCH }));
  expect(table).toMatchObject({ file: 'b.xlsx#catch', rows: ROWS });
});

test('a date cell is a date', async () => {
  const { rows } = await read(workbook({ a: [['day'], [new Date('2020-12-01')]] }), '', { day: date() });
  expect(rows[0].day).toEqual({ year: 2020, month: 12, day: 1 });
});

test("a formula's error is not an empty cell", async () => {
  const xml =
    '<row r="1"><c r="A1" t="str"><v>year</v></c></row><row r="2"><c r="A2" t="e"><f>1/0</f><v>#DIV/0!</v></c></row>';
  await expect(read(workbook({ a: xml }), '', { year: integer() })).rejects.toThrow(/b.xlsx:2: year: "#DIV\/0!"/);
});

test('of two sheets that would do, one must be named', async () => {
  const bytes = workbook({ old: CATCH.slice(0, -1), new: CATCH });
  await expect(read(bytes)).rejects.toThrow(/"old" or "new".*xlsx#old/);
  expect((await read(bytes, '#new')).rows).toEqual(ROWS);
  await expect(read(bytes, '#neww')).rejects.toThrow('Write "new"');
});

test.each([
  ['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', 'limit of 20,000,000 cells'],
  ['<row r="4000000000"></row>', 'limit of 2,000,000 rows'],
  ['<row r="4e9"></row>', 'no valid address'],
])('the far cell %s is refused before the grid is filled', async (xml, cause) => {
  await expect(read(workbook({ a: xml }))).rejects.toThrow(cause);
});

test('a workbook that declares a huge part is refused without unpacking it', async () => {
  const bytes = workbook({ catch: CATCH });
  const FIRST_UNPACKED_SIZE = 22;
  new DataView(bytes.buffer).setUint32(FIRST_UNPACKED_SIZE, 2 ** 30, true);
  await expect(read(bytes)).rejects.toThrow('unpacks to more than the limit of 256 MB');
});

test('a damaged workbook gives rows or a located message', async () => {
  const xml =
    '<row r="1"><c r="A1" t="inlineStr"><is><t>year</t></is></c></row><row r="2"><c r="A2"><v>9</v></c></row>';
  const damagedSheet = damaged(xml).map((bytes) => workbook({ a: new TextDecoder().decode(bytes) }));
  await fc.assert(
    fc.asyncProperty(fc.oneof(damaged(workbook({ a: xml })), damagedSheet), async (bytes) => {
      const table = await resultOrRefusal(() => read(bytes, '', { year: integer() }));
      for (const { year } of table?.rows ?? []) expect(Number.isInteger(year)).toBe(true);
    }),
    { numRuns: 200 },
  );
});
