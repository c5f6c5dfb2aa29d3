// What a workbook could lose in silence.
import { expect, test } from 'vitest';
import { describeProblem } from '../../src/input/errors.js';
import { TableReader, date, integer, number, optional, readTable, text } from '../../src/input/table.js';
import { filesOf } from '../support/files.js';
import { workbook } from '../support/workbook.js';

const COLUMNS = { year: integer(), box: optional(text()), tags: optional(number()) };
const HEADER = ['year', 'box', 'tags', 'notes'];
const [BOOK, SHEET, RELATIONS] = ['xl/workbook.xml', 'xl/worksheets/sheet1.xml', 'xl/_rels/workbook.xml.rels'];

async function read(sheets, edits, columns = COLUMNS, name = '') {
  const warnings = [];
  const files = new TableReader(filesOf({ 'b.xlsx': workbook(sheets, edits) }), {}, warnings);
  const { rows } = await readTable(files, `b.xlsx${name}`, columns);
  return { rows, warnings: warnings.map(describeProblem).join('\n') };
}
const cell = (xml, attributes) => ({ xml, attributes });
const before = (tag, xml) => (whole) => whole.replace(tag, xml + tag);
const merging = (range) => ({
  [SHEET]: before('</worksheet>', `<mergeCells><mergeCell ref="${range}"/></mergeCells>`),
});

test.each([
  ['"1"', 2014],
  ['"true"', 2014],
  ["'true'", 2014],
  ['"false"', 2010],
])('with date1904=%s, day 40,200 is in %i', async (flag, year) => {
  const edits = { [BOOK]: before('<sheets>', `<workbookPr date1904=${flag}/>`) };
  const { rows } = await read({ a: [['day'], [cell('<v>40200</v>', 's="1"')]] }, edits, { day: date() });
  expect(rows[0].day.year).toBe(year);
});

test('an instant before midnight is the next day, which may begin a season', async () => {
  const { rows } = await read({ a: [['day'], [cell('<v>44165.99999999999</v>', 's="1"')]] }, {}, { day: date() });
  expect(rows[0].day).toEqual({ year: 2020, month: 12, day: 1 });
});

test.each([
  cell('<f>7+5</f><v/>'),
  cell('<f>7+5</f><v></v>', 't="n"'),
  cell('<f>7+5</f>'),
  cell('<f>7+5</f>', 't="str"'),
  cell('<f t="shared" si="0"/>'),
])('a formula with no stored value is refused wherever it is read: %o', async (formula) => {
  const refusal = (address) => `cell ${address} has a formula with no stored value`;
  await expect(read({ a: [HEADER, [2010, 'a', formula]] })).rejects.toThrow(`b.xlsx:2: tags: ${refusal('C2')}`);
  await expect(read({ a: [HEADER, [2010, formula, 1]] })).rejects.toThrow(refusal('B2'));
  await expect(read({ a: [HEADER, [2010], [formula]] })).rejects.toThrow(refusal('A3'));
  await expect(
    read({
      a: [
        ['year', formula],
        [2010, 1],
      ],
    }),
  ).rejects.toThrow(refusal('B1'));
  const { rows } = await read({ a: [HEADER, [2010, 'a', 3, formula]], other: [[formula]] });
  expect(rows).toMatchObject([{ tags: 3 }]);
});

test('a stored value is read, unless it is the 0 of a program that does not calculate', async () => {
  const [zero, twelve] = [cell('<f>7-7</f><v>0</v>'), cell('<f>7+5</f><v>12</v>')];
  const edits = { [BOOK]: before('</workbook>', '<calcPr fullCalcOnLoad="1"/>') };
  const rows = [HEADER, [2010, 'a', zero]];
  await expect(read({ a: rows }, edits)).rejects.toThrow('cell C2 has a formula with no stored value');
  expect((await read({ a: rows })).rows).toMatchObject([{ tags: 0 }]);
  const empty = cell('<f>""</f><v></v>', 't="str"');
  expect((await read({ a: [...rows, [2011, empty, twelve]] }, edits)).rows).toMatchObject([
    { tags: 0 },
    { box: undefined, tags: 12 },
  ]);
});

test('an error is not a name, and #N/A is a gap that is named', async () => {
  await expect(read({ a: [HEADER, [2010, cell('<v>#REF!</v>', "t='e'")]] })).rejects.toThrow('"#REF!" in cell B2');
  const gap = cell('<f>NA()</f><v>#N/A</v>', 't="e"');
  const { rows, warnings } = await read({ a: [HEADER, [2010, gap, gap]] });
  expect(rows).toMatchObject([{ box: undefined, tags: undefined }]);
  expect(warnings).toMatch('2 cell(s) hold #N/A, and are read as empty: B2, C2');
});

test('a merged name or year holds for each of its rows, but a merged amount is refused', async () => {
  const merged = (range, ...second) => read({ a: [HEADER, [2010, 'north', 5], second] }, merging(range));
  expect((await merged('A2:A3', null, 'south', 6)).rows[1]).toMatchObject({ year: 2010, tags: 6 });
  expect((await merged('B2:B3', 2011, null, 6)).rows[1]).toMatchObject({ box: 'north', tags: 6 });
  await expect(merged('C2:C3', 2011, 'south')).rejects.toThrow('b.xlsx:3: tags: the cells C2:C3 are merged');
  await expect(merged('B3:C3', 2011, 7)).rejects.toThrow('the cells B3:C3 are merged');
  expect((await merged('A3:B3', 'Total', null, 5)).rows).toHaveLength(1);
  expect((await read({ a: [['Releases'], HEADER, [2010, 'a', 5]] }, merging('A1:D1'))).rows).toHaveLength(1);
});

test('hidden rows are read and named', async () => {
  const edits = { [SHEET]: (xml) => xml.replace('<row r="3"', '<row r="3" hidden="1"') };
  const { rows, warnings } = await read({ a: [HEADER, [2010], [2011]] }, edits);
  expect(rows).toHaveLength(2);
  expect(warnings).toMatch('b.xlsx:3: 1 row(s) are hidden');
});

test('a sheet that is hidden, or has a rival, is named unless the user chose it', async () => {
  const sheets = {
    old: [HEADER, [2010]],
    new: [
      ['year', 'tags'],
      [2011, 4],
    ],
    notes: [['year'], ['of release']],
  };
  expect((await read(sheets)).warnings).toMatch('from the sheet "old", and not from "new" with');
  expect((await read(sheets, {}, COLUMNS, '#old')).warnings).toBe('');
  const hiding = { [BOOK]: (xml) => xml.replace('name="old"', 'name="old" state="hidden"') };
  expect((await read({ old: sheets.old, notes: sheets.notes }, hiding)).warnings).toMatch('the hidden sheet "old"');
});

test.each(['chartsheet', 'dialogsheet'])('a %s is passed over', async (kind) => {
  const edits = { [RELATIONS]: (xml) => xml.replace('/worksheet"', `/${kind}"`) };
  expect(await read({ chart: [], a: [HEADER, [2010]] }, edits)).toMatchObject({ rows: [{ year: 2010 }], warnings: '' });
});

test('a number shown with extra zeros is that name, and still that number', async () => {
  const [decimal, whole] = [cell('<v>48.1</v>', 's="2"'), cell('<v>1</v>', 's="3"')];
  const { rows } = await read({
    a: [HEADER, [2010, decimal, decimal], [2010, whole, whole], [2010, 48.1, cell('<v>0.126</v>', 's="2"')]],
  });
  expect(rows).toMatchObject([
    { box: '48.10', tags: 48.1 },
    { box: '01', tags: 1 },
    { box: '48.1', tags: 0.126 },
  ]);
});
