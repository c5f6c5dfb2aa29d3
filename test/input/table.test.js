import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseSettings } from '../../src/input/settings.js';
import { alias, count, date, integer, matrixOf, number, optional, readSheet } from '../../src/input/table.js';
import { readTable, refuseDuplicates, tableAt, text } from '../../src/input/table.js';
import { toCsv } from '../../src/report/shared/csv.js';
import { damaged, resultOrRefusal } from '../support/damage.js';
import { filesOf } from '../support/files.js';

const COLUMNS = { year: integer(), box: text(), catch_t: number({ min: 0 }) };
const CLEAN = 'year,box,catch_t\n2009,Shag Rocks,1259.093\n2010,Œuf’s Île,56.3\n';
const ROWS = [
  { year: 2009, box: 'Shag Rocks', catch_t: 1259.093 },
  { year: 2010, box: 'Œuf’s Île', catch_t: 56.3 },
];

const read = (content, columns = COLUMNS) => readTable(filesOf({ 't.csv': content }), 't.csv', columns);
const values = async (content, column) => (await read(content, { x: column })).rows.map(({ x }) => x);
const latin = (content) => Buffer.from(content.replace('Œ', '\x8c').replace('’', '\x92'), 'latin1');

describe('a table as people save it', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'UTF-8 with a mark': `\ufeff${CLEAN}`,
      'UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
      'UTF-16, big-endian': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
      'UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le'),
      'Windows-1252': latin(CLEAN),
      'one Windows byte in UTF-8': Buffer.concat([Buffer.from(CLEAN.split('Î')[0]), latin('Île,56.3\n')]),
      'accents as separate characters': CLEAN.normalize('NFD'),
      'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
      'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
      'decimal commas': 'year;box;catch_t\n2009;Shag Rocks;1.259,093\n2010;Œuf’s Île;56,3\n',
      'thousands commas': CLEAN.replace('1259.093', '"1,259.093"'),
      'thousands spaces': CLEAN.replace('1259.093', '1\u202f259.093'),
      "R's write.csv": '"","year","box","catch_t"\n"1",2009,"Shag Rocks",1259.093\n"2",2010,"Œuf’s Île",56.3\n',
      "R's write.table": '"year" "box" "catch_t"\n"1" 2009 "Shag Rocks" 1259.093\n"2" 2010 "Œuf’s Île" 56.3\n',
      'other order, case and columns': 'Catch (t),note,BOX,Year\n1259.093,,Shag Rocks,2009\n56.3,x,Œuf’s Île,2010',
      'a title and blank rows': `Catch by year, in tonnes\nYear,2022\n\n${CLEAN.replace('\n2010', '\n,,\n \n2010')}\n`,
      'a row of totals': `${CLEAN}Total,,1315.393\n`,
      'a comment': CLEAN.replace('\n2010', '\n# revised\n2010'),
      "Excel's separator line": `sep=;\n${CLEAN.replaceAll(',', ';')}`,
      'a separator after each row': CLEAN.replace(/3\n/g, '3,\n'),
      'spaces around quotes': CLEAN.replace(',Shag Rocks,', ', "Shag Rocks" , '),
    }),
  )('%s', async (_, content) => {
    expect((await read(content)).rows).toMatchObject(ROWS);
  });

  test('rows know their lines, past blank rows and cells of several lines', async () => {
    const { rows } = await read('Title\n\nyear,box,catch_t\n2009,"a\nb",1\n\n2010,c,2\n');
    expect(rows.map(({ line }) => line)).toEqual([4, 7]);
  });

  test('a short row that begins with # is data', async () => {
    expect((await read('box,year,catch_t,note\n#1,2009,5')).rows).toMatchObject([{ box: '#1' }]);
  });

  test('an optional column may be absent, NA or blank', async () => {
    const { rows } = await read('a,b\n1,NA\n2,\n3,4', { a: integer(), b: optional(number()), c: optional(text()) });
    expect(rows.map(({ b, c }) => [b, c])).toEqual([[], [], [4]].map(([b]) => [b, undefined]));
  });

  test("a refusal uses the file's own heading", async () => {
    const table = await read('Season\n2009', { year: alias(integer(), 'season') });
    expect(() => table.refuse(table.rows[0], 'year', 'too early', 'Wait')).toThrow('t.csv:2: Season: too early. Wait.');
  });
});

describe('a mark before three digits', () => {
  test.each([
    ['x,y\n1.234,a', number(), [1.234]],
    ['x;y\n1,234;a', number(), [1.234]],
    ['x,y\n"1,234",a\n2.5,b', number(), [1234, 2.5]],
    ['x,y\n"1,234",a\n"2,5",b', number(), [1.234, 2.5]],
    ['x;y\n1.234;a\n2,5;b', number(), [1234, 2.5]],
    ['x;y\n1.234;a\n2.5;b', number(), [1.234, 2.5]],
    ['x;y\n1.234;a\n1.234.567;b', number(), [1234, 1234567]],
    ['x,y\n"1,234",a', count(), [1234]],
    ['x;y\n1.234;a', integer(), [1234]],
  ])('follows the rest of %j', async (content, column, expected) => {
    expect(await values(content, column)).toEqual(expected);
  });

  test('follows the other columns', async () => {
    expect((await read('x;y\n1.234;0,5', { x: number(), y: number() })).rows[0].x).toBe(1234);
  });

  test.each([
    ['x,y\n"1,234",a', number()],
    ['x;y\n1.234;a', number()],
    ['x\ty\n1.234\ta', count()],
    ['x;y\n1.234;a\n2,5;b\n2.5;c', number()],
  ])('is refused in %j', async (content, column) => {
    await expect(values(content, column)).rejects.toThrow(/t.csv:2: x: "1.234" is ambiguous.*1234 or 1.2340/);
  });
});

describe('dates', () => {
  const FOURTH_OF_MARCH = { year: 2021, month: 3, day: 4 };

  test.each([
    '2021-03-04',
    '2021/3/4',
    '20210304',
    '2021-03-04T23:30:00Z',
    '04.03.2021',
    '4 March 2021',
    '04-Mar-21',
    '"Mar 4, 2021"',
    '04/03/2021\n13/03/2021',
    '3/4/2021 10:15\n3/13/2021',
  ])('%j', async (cells) => {
    expect((await values(`x\n${cells}`, date()))[0]).toEqual(FOURTH_OF_MARCH);
  });

  test.each([
    ['04/03/2021', 'either the day or the month'],
    ['13/03/2021\n03/13/2021', 'both day-first and month-first'],
    ['2021-02-29', 'not a date in the calendar'],
    ['44259', 'serial number'],
  ])('%j is refused', async (cells, cause) => {
    await expect(values(`x\n${cells}`, date())).rejects.toThrow(cause);
  });
});

describe('errors', () => {
  test('all bad cells are reported together', async () => {
    const { problems } = await read('year,box,catch_t\n2009.5,a,-1\n2010,NA,5 t\n').catch((error) => error);
    expect(problems.map(({ line, field }) => `${line} ${field}`)).toEqual([
      '2 year',
      '2 catch_t',
      '3 box',
      '3 catch_t',
    ]);
  });

  test.each([
    ['', /t.csv:1: the table is empty/],
    ['year,box,cach_t\n2009,a,1', /t.csv:1: catch_t: there is no such column.*Rename "cach_t"/],
    ['year,box,catch_t,Catch.t\n2009,a,1,2', /t.csv:1: catch_t: 2 columns have this name/],
    ['year,box,catch_t\n2009,a,59,1\n2010,a,56,3', /t.csv:2: this row has 4 cells.*decimal comma/],
    ['year,box,catch_t\n2009,a,1\n2010,"a,1\n2011,b,1', /t.csv:3: a quotation mark/],
    ['year,box,catch_t\nyr,,t\n2009,a,1', /t.csv:2: year: .*holds units/],
    ['year,box,catch_t\n2009,a,12²', /"12²" is not a finite number/],
    ['year,box,catch_t\n2009,a,0x10', /"0x10" is not a finite number/],
    ['year,box,catch_t\n2009,a,1e999', /"1e999" is not a finite number/],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /old Excel file/],
  ])('%j', async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test('a duplicate names both lines', async () => {
    const table = await read('year,box,catch_t\n2009,a,1\n2009,b,1\n2009,a,2');
    expect(() => refuseDuplicates(table, ['year', 'box'])).toThrow(/t.csv:4: .*line 2 already has year 2009, box "a"/);
  });

  test('a table past a limit is refused', async () => {
    await expect(read('1\n'.repeat(2_000_002))).rejects.toThrow('limit of 2,000,000 rows');
    await expect(read(`year${',a'.repeat(20_000)}`)).rejects.toThrow('limit of 16,384 columns');
  });
});

describe('a table named in YAML', () => {
  const at = (yaml, contents = {}) => {
    const settings = parseSettings(yaml, 'study/s.yaml');
    return tableAt(filesOf(contents), settings, ['catch'], settings.value.catch, COLUMNS);
  };

  test('is relative to that file', async () => {
    expect((await at('catch: ../t.csv', { 't.csv': CLEAN })).rows).toMatchObject(ROWS);
  });

  test('is missed at the line that names it', async () => {
    await expect(at('a: 1\ncatch: t.csv')).rejects.toThrow('study/s.yaml:2: catch: study/t.csv: no such file');
  });

  test('may be a list of rows, whose messages give YAML lines', async () => {
    const yaml = 'catch:\n  - { year: 2009, box: 7, catch_t: 1.234 }\n  - year: 2010\n    box: b\n    catch_t: 2';
    expect((await at(yaml)).rows[0]).toEqual({ line: 2, year: 2009, box: '7', catch_t: 1.234 });
    await expect(at(yaml.replace('t: 2', 't: -2'))).rejects.toThrow('s.yaml:5: catch[2].catch_t: -2 is too small');
    await expect(at(`${yaml}\n    yaer: 1`)).rejects.toThrow(/s.yaml:6: catch\[2\].yaer: .*Write "year"/);
    expect((await at('catch: []')).rows).toEqual([]);
  });
});

describe('a matrix', () => {
  test.each([
    'from,1,2\nnorth,0.25,0.75\nsouth,NA,1',
    'Movement\n\n;1;2\nnorth;0,25;0,75\nsouth;;1',
    '"","from","X1","X2"\n"1","north",0.25,0.75\n"2","south",NA,1',
  ])('%j', async (content) => {
    const sheet = await readSheet(filesOf({ 'm.csv': content }), 'm.csv');
    expect(matrixOf(sheet, optional(number()), { namedBy: ['from'] })).toMatchObject({
      headings: ['1', '2'],
      rows: [
        { name: 'north', values: [0.25, 0.75] },
        { name: 'south', values: [undefined, 1] },
      ],
    });
  });
});

describe('properties', () => {
  test('what toCsv writes is read back exactly, formula-like text included', async () => {
    const box = fc
      .oneof(fc.string({ minLength: 1 }), fc.constantFrom('=1+1', '@a', '-b', '+1', 'a\nb', '"', '#a', 'é;\té'))
      .filter((name) => name === name.trim() && name !== 'NA' && !name.startsWith("'"));
    const catch_t = fc.oneof(
      fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }),
      fc.nat(1e6).map((thousandths) => thousandths / 1000),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(fc.record({ year: fc.nat(9999), box, catch_t })), async (rows) => {
        expect((await read(toCsv(Object.keys(COLUMNS), rows))).rows).toMatchObject(rows);
      }),
    );
  });

  test('a decimal of any length is the number that JavaScript reads', async () => {
    const numerals = fc.array(fc.stringMatching(/^-?[0-9]{1,12}(\.[0-9]{1,12})?$/), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(numerals, async (cells) => {
        expect(await values(`x\n${cells.join('\n')}`, number())).toEqual(cells.map(Number));
      }),
    );
  });

  test('a damaged table gives sound rows or a located message', async () => {
    const sound = 'Title\nyear,box,catch_t,day\n2009,"a, b","1,259.5",2009-03-14\n2010,c,56.311,14/03/2010\n';
    await fc.assert(
      fc.asyncProperty(damaged(sound), async (bytes) => {
        const table = await resultOrRefusal(() => read(bytes, { ...COLUMNS, day: optional(date()) }));
        for (const { year, catch_t } of table?.rows ?? []) {
          expect(Number.isInteger(year) && catch_t >= 0 && catch_t < Infinity).toBe(true);
        }
        await resultOrRefusal(async () => matrixOf(await readSheet(filesOf({ m: bytes }), 'm'), optional(text())));
      }),
      { numRuns: 500 },
    );
  });
});
