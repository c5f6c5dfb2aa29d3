// Whether the rows of a table are single fish or counts of them.
import { InputError } from '../errors.js';
import { IGNORE } from './choices.js';
import type { Columns } from './columns.js';
import { headingKey } from './headings.js';
import type { ReadSheet } from './read-sheet.js';
import { type NamedColumn, columnsIn } from './rows.js';
import { type Cell, type Line, quoted } from './sheet.js';
import { cellAt } from './text-lines.js';
import { CLASSES, PARTS, TIMES } from './vocabulary.js';

const wordList = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** In the languages of the fleets. */
const COUNT_WORDS = wordList(`
  n no nr nb num number numbers count counts cnt freq frequency total tally qty quantity abundance catch caught
  individuals individualcount fish fishes tags tagged marked released releases recaptured recaptures recaps
  numero cantidad frecuencia ejemplares individuos peces marcados recapturas nombre effectif individus anzahl antall aantal`);
/** A column with one of these in its heading measures or names something, whatever else the heading says. */
const OTHER_WORDS = wordList(`
  id code serial row record sample specimen otolith haul set trip cruise station vessel reader observer logbook line
  year season month week day days date time area subarea zone box ssru asd block stratum site lake
  lat latitude lon long longitude depth temperature distance length weight age sex stage maturity gonad condition score
  readability quality type hooks m cm mm km g kg t`);
/** "Tag no" and "fish number" name one fish, where "no of tags" counts several. */
const NUMBERING = /^(fish|tag|release|recapture|link) (no|nr|num|number)\b/;
/** Columns in which single fish seldom have the same value. */
const MEASURED = /_(cm|kg|km)$|^(latitude|longitude|days|years)_/;
const ROWS_JUDGED = 5000;
const FEWEST_SERIALS = 8;
const MOST_TAGS_ON_A_FISH = 3;

/**
 * For a table of one row a fish, which may have counts in the column `name`. Sets that column aside where it numbers
 * the fish or counts the tags on each, and refuses a table whose counts may be under a heading that we do not know.
 */
export function settleCounts(sheet: ReadSheet, columns: Columns, name: string): ReadSheet {
  const placed = columnsIn(sheet, columns);
  const lines = sheet.lines.slice(0, ROWS_JUDGED);
  const counts = placed.find((column) => column.name === name);
  const ids = placed.filter((column) => column.name.endsWith('_id'));
  const identified = ids.some(
    ({ position }) => headingKey(sheet.headings[position]) !== 'id' && isFilled(lines, position),
  );
  const isCounted = counts && !isNumbering(sheet, lines, counts) && !isTagsOnEach(sheet, counts, identified);
  if (isCounted) return sheet;

  const suspects = sheet.headings.filter(
    (heading, position) =>
      heading !== '' &&
      !placed.some((column) => column.position === position) &&
      couldBeCounts(sheet, lines, placed, position, { name, identified }),
  );
  if (suspects.length === 0 || sheet.inline)
    return counts ? { ...sheet, headings: sheet.headings.with(counts.position, '') } : sheet;
  const heading = /^[\w.-]+$/.test(suspects[0]) ? suspects[0] : quoted(suspects[0]);
  throw new InputError({
    ...sheet.placeOf(sheet.headerLine, name),
    message: `there is no such column, and ${suspects.map(quoted).join(' or ')} looks like counts rather than one row a fish`,
    remedy: `Rename ${quoted(suspects[0])} to "${name}" or add --column ${name}=${heading}; if each row is one fish, add --column ${IGNORE}=${heading}`,
  });
}

function isFilled(lines: readonly Line[], position: number): boolean {
  return lines.some((line) => cellAt(line, position) !== '');
}

/** The numbers of a column, roughly read, with NaN for text. Gaps are left out. */
function numbersIn(lines: readonly Line[], position: number): number[] {
  const valueOf = (cell: Cell): number =>
    Number(
      String(cell)
        .replace(/[ ,'’\u00a0\u202f](?=\d{3}\b)/g, '')
        .replace(',', '.'),
    );
  const cells = lines.map((line) => cellAt(line, position));
  return cells.filter((cell) => !/^(|na|n\/a|#n\/a|nan|null|[-–—.])$/i.test(String(cell))).map(valueOf);
}

function isSerial(values: readonly number[], fewest: number): boolean {
  return values.length >= fewest && values.every((value, index) => value === values[0] + index);
}

/** A column headed "fish" or "number" may name each fish. */
function isNumbering({ headings }: ReadSheet, lines: readonly Line[], { name, position }: NamedColumn): boolean {
  const key = headingKey(headings[position]);
  if (!['fish', 'number', 'n'].includes(key) || (name === 'tags' && key !== 'fish')) return false;
  const values = numbersIn(lines, position);
  const rises = values.length >= FEWEST_SERIALS && values.every((value, at) => at === 0 || value > values[at - 1]);
  return (
    (values.length > 0 && values.every(Number.isNaN)) || isSerial(values, FEWEST_SERIALS) || (key === 'number' && rises)
  );
}

/** Beside a tag's number, `tags` is how many that fish carries. */
function isTagsOnEach(sheet: ReadSheet, { position }: NamedColumn, identified: boolean): boolean {
  const values = numbersIn(sheet.lines.slice(0, ROWS_JUDGED), position);
  const several = values.filter((value) => value > 1).length;
  const heading = sheet.headings[position];
  const couldBeTags =
    /tags/i.test(heading) && values.every((value) => Number.isInteger(value) && value <= MOST_TAGS_ON_A_FISH);
  const say = (message: string, remedy: string): void =>
    sheet.warn?.({ ...sheet.placeOf(sheet.headerLine, heading), message, remedy });
  if (several === 0) return false;
  if (identified && couldBeTags) {
    sheet.markUsed?.([position], sheet.headings);
    say('each row names one fish, so this is taken for the tags on that fish', 'If it counts fish, head it "count"');
    return true;
  }
  const mostlyTwo =
    values.length >= FEWEST_SERIALS && values.filter((value) => value === 2).length > 0.8 * values.length;
  if (identified || (couldBeTags && mostlyTwo))
    say('this is read as a number of fish, though the rows look like single fish', 'If they are, remove this column');
  return false;
}

/** By its heading, or because it holds numbers and no two rows are otherwise alike, as in a table of frequencies. */
function couldBeCounts(
  { headings }: ReadSheet,
  lines: readonly Line[],
  placed: readonly NamedColumn[],
  position: number,
  { name, identified }: { name: string; identified: boolean },
): boolean {
  const values = numbersIn(lines, position);
  const numbers = values.filter((value) => value >= 0);
  if (numbers.length <= values.length / 2 || numbers.every((value) => value === 0 || value === 1)) return false;
  const words = wordsOf(headings[position]);
  const phrase = words.join(' ');
  const counting = /^(n|no|num|number|count) (of|at|per|in)\b/.test(phrase);
  if (NUMBERING.test(phrase) || (!counting && words.some((word) => OTHER_WORDS.has(word)))) return false;
  if (isSerial(values, words.length > 0 && /^(x|no|nr|num)$/.test(phrase) ? 2 : 4)) return false;
  if (words.some((word) => COUNT_WORDS.has(word) || /^n(fish|tag|rel|rec|obs)|count$/.test(word)))
    return (
      !(identified || (name === 'fish' && words.includes('tags'))) ||
      numbers.some((value) => value > MOST_TAGS_ON_A_FISH)
    );
  const isMeasured = placed.some((column) => MEASURED.test(column.name));
  if (identified || (isMeasured && !numbers.every(Number.isInteger))) return false;

  const dividing = headings.flatMap((heading, at) => {
    const known = placed.find((column) => column.position === at);
    if (known) return known.name.endsWith('_id') ? [] : at;
    const isPart = wordsOf(heading).some((word) => [...TIMES, ...PARTS, ...CLASSES].includes(word));
    const levels = new Set(lines.map((line) => cellAt(line, at))).size;
    return at !== position && (isPart || levels <= lines.length / 2) ? at : [];
  });
  return new Set(lines.map((line) => dividing.map((at) => cellAt(line, at)).join('\0'))).size === lines.length;
}

function wordsOf(heading: string): string[] {
  const plain = heading
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2');
  return plain.toLowerCase().match(/\p{L}+/gu) ?? [];
}
