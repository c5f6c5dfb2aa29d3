// Recaptures as reports print them: a row for each release year, and a column for each recapture year.
import { type Sheet, count, matrixOf, optional } from '../../input/table.js';
import { seasonNamed } from '../../input/table/seasons.js';
import type { RecaptureRecord } from './records.js';

function isSeason(heading: unknown): boolean {
  const written = String(heading).replace(/^X/, '');
  return written.length >= 'yyyy'.length && seasonNamed(written) !== undefined;
}

export function isTriangle({ headings }: Sheet): boolean {
  return headings.some(isSeason);
}

/** Joins a header of two rows, with the years in the lower one under a heading such as "Recaptures". */
export function withOneHeader(sheet: Sheet): Sheet {
  const [first, ...lines] = sheet.lines;
  if (first === undefined || sheet.inline || isTriangle(sheet)) return sheet;
  const years = first.cells.flatMap((cell) => (isSeason(cell) ? [seasonNamed(String(cell))] : []));
  const areHeadings =
    !/\d/.test(String(first.cells[0])) &&
    years.length > 2 &&
    years.every((year, index) => year === Number(years[0]) + index);
  if (!areHeadings) return sheet;
  const width = Math.max(sheet.headings.length, first.cells.length);
  const headings = Array.from({ length: width }, (_, at) => String(first.cells[at] || (sheet.headings[at] ?? '')));
  return { ...sheet, headings, headerLine: first.line, lines };
}

/** Columns with no digit in their heading, such as totals and the numbers released, are passed over. */
export function triangleRecords(sheet: Sheet, releaseHeadings: readonly string[]): RecaptureRecord[] {
  const matrix = matrixOf(sheet, optional(count()), {
    namedBy: [...releaseHeadings, 'season', 'year'],
    keep: (heading) => /\d/.test(heading),
  });
  const season = (written: string, row: { line: number }, field?: string): number =>
    seasonNamed(written) ??
    matrix.refuse(row, field, `${JSON.stringify(written)} is not a year`, 'Write seasons as 2021 or 2020/21');
  const years = matrix.headings.map((heading) => season(heading, matrix.header));
  const firstLines = new Map<number, number>();

  return matrix.rows.flatMap((row) => {
    const releaseYear = season(row.name, row, 'name');
    if (firstLines.has(releaseYear)) {
      const message = `this is a duplicate: line ${firstLines.get(releaseYear)} already has ${releaseYear}`;
      matrix.refuse(row, 'name', message, 'Keep one of the two rows, or combine them');
    }
    firstLines.set(releaseYear, row.line);
    return row.values.flatMap((tags, column) => {
      const place: RecaptureRecord['place'] = (field) =>
        matrix.placeOf(row, field === 'release_year' ? 'name' : matrix.headings[column]);
      return tags ? [{ releaseYear, year: years[column], tags, place }] : [];
    });
  });
}
