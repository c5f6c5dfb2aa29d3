// Rows of totals and subtotals, which must not be added to their parts.
import { InputError } from '../errors.js';
import { cellReaders } from './cells.js';
import type { Columns } from './columns.js';
import { ProblemList } from './problems.js';
import { type ReadSheet, linesOf } from './read-sheet.js';
import { type NamedColumn, columnsIn } from './rows.js';
import type { Moment } from './seasons.js';
import { type Line, isMissing, quoted } from './sheet.js';
import { cellAt, textOf } from './text-lines.js';
import { AMOUNTS, CLASSES, PARTS, TIMES } from './vocabulary.js';

const TOTAL = String.raw`(?:grand |sub[ -]?|sous-)?(?:total(?:s|e|es|t)?|totaux|totaal)|sum|summe|suma|gesamt|итого|всего|[合总小][計计]`;
const ALL = 'all|both|combined|overall|tous|toutes|todos|todas|alle';
/** Nothing but a total is called this. */
const SURE_LABEL = new RegExp(`^(?:${TOTAL})(?: g[eé]n[eé]ral)?:?$`, 'i');
/** Such as "2009 total" or "All vessels". It could also be a name. */
export const LIKELY_LABEL = new RegExp(String.raw`^(?:${TOTAL}|${ALL})(?![a-z\d])|[ _-](?:${TOTAL}):?$`, 'i');
const ANY_LABEL = new RegExp(`${TOTAL}|${ALL}`, 'i');
/** A printed total may differ from the sum of its parts by rounding. */
const ROUNDING = 0.01;
/** Longer tables are records, not reports, and are not searched for totals that have no label. */
const LONGEST_REPORT = 20_000;

interface Candidate {
  readonly line: Line;
  /** Of its label, or of the empty cell where a part would have its name. */
  readonly position: number;
}

interface Weighed extends Candidate {
  /** Whether it is tied to no year or part. */
  readonly isGrand: boolean;
  readonly parts: number;
  /** In the first column that adds up, if there is one. */
  readonly amount?: number;
  /** NaN if a part has no amount that can be read. */
  readonly sum: number;
}

/** A labelled row that has no parts, as in a year for which only the total is known, is data and stays. */
export function withoutTotals(sheet: ReadSheet, columns: Columns): ReadSheet {
  const placed = columnsIn(sheet, columns);
  const labelled = sheet.lines.flatMap((line) => {
    if (!ANY_LABEL.test(textOf(line))) return [];
    const position = line.cells.findIndex((cell) => LIKELY_LABEL.test(String(cell)));
    return position < 0 ? [] : { line, position };
  });
  const judged = weigh(sheet, placed, labelled).map((row) => ({
    row,
    verdict: verdictOn(sheet, placed, row, labelled.length),
  }));
  const having = (wanted: Verdict): Line[] =>
    judged.flatMap(({ row, verdict }) => (verdict === wanted ? row.line : []));
  const doubtful = having('doubtful');
  if (doubtful.length > 0) {
    sheet.warn?.({
      ...sheet.placeOf(doubtful[0].line),
      message: `${doubtful.length} row(s) are named like totals but are not the sum of the others, so they are read as data (${linesOf(doubtful)})`,
      remedy: 'Remove them if they are totals',
    });
  }
  const rest = without(sheet, having('total'));
  const unlabelled = weigh(rest, placed, unnamedParts(rest, placed))
    .filter(({ parts, amount = 0, sum }) => parts > 1 && amount > 0 && Math.abs(sum - amount) < 1e-9 * amount)
    .map(({ line }) => line);
  if (unlabelled.length > 0) {
    sheet.warn?.({
      ...sheet.placeOf(unlabelled[0].line),
      message: `${unlabelled.length} row(s) with an empty name equal the sum of the named ones, and are added to them (${linesOf(unlabelled)})`,
      remedy: 'If they are totals, remove them or name them "Total"',
    });
  }
  const totals = having('total');
  // A grand total at the foot of a table needs no remark.
  if (judged.some(({ row, verdict }) => verdict === 'total' && !(row.isGrand && row.line === sheet.lines.at(-1)))) {
    sheet.warn?.({
      ...sheet.placeOf(totals[0].line),
      message: `${totals.length} row(s) of totals are left out (${linesOf(totals)})`,
      remedy: 'Check that the other rows hold all of their parts',
    });
  }
  return rest;
}

function without(sheet: ReadSheet, lines: readonly Line[]): ReadSheet {
  const dropped = new Set(lines);
  return dropped.size > 0 ? { ...sheet, lines: sheet.lines.filter((line) => !dropped.has(line)) } : sheet;
}

type Verdict = 'total' | 'data' | 'doubtful';

function verdictOn(sheet: ReadSheet, placed: readonly NamedColumn[], row: Weighed, labels: number): Verdict {
  const { line, position, parts, amount, sum, isGrand } = row;
  const label = String(cellAt(line, position));
  const home = placed.find((column) => column.position === position);
  const isSure = SURE_LABEL.test(label);
  const leads = line.cells.findIndex((cell) => cell !== '') === position;
  if (home && (home.column.numeric || TIMES.includes(home.name))) return leads || isSure ? 'total' : 'data';
  const isName = home ? PARTS.includes(home.name) : leads;
  const hasGaps = placed.some(({ column, position }) => !column.mayHaveGaps && cellAt(line, position) === '');
  if (isSure && leads && (hasGaps || (labels === 1 && line === sheet.lines.at(-1) && isName && parts > 0)))
    return 'total';
  if (parts === 0) return 'data';
  if (amount === undefined) return isSure && isName && (home || isGrand) ? 'total' : 'data';
  const addsUp = Math.abs(sum - amount) <= ROUNDING * amount;
  if (addsUp && (isSure || parts > 1 || (isName && /total/i.test(label)))) return 'total';
  if (!isSure || !isName) return isName || isSure ? 'doubtful' : 'data';
  if (isGrand || Number.isNaN(sum)) return 'total';
  throw new InputError({
    ...sheet.placeOf(line.line, sheet.headings[position]),
    message: `this row is called ${quoted(label)} and has ${amount}, but its parts add up to ${Number(sum.toPrecision(9))}`,
    remedy: 'Add the part that is missing, or remove either this row or its parts',
  });
}

/** Rows that leave a part's name empty where others give it. */
function unnamedParts({ lines }: ReadSheet, placed: readonly NamedColumn[]): Candidate[] {
  if (lines.length > LONGEST_REPORT) return [];
  const positions = placed
    .filter(({ name, position }) => PARTS.includes(name) && lines.some((line) => !isMissing(cellAt(line, position))))
    .map(({ position }) => position);
  return lines.flatMap((line) => {
    const position = positions.find((at) => isMissing(cellAt(line, at)));
    return position === undefined ? [] : { line, position };
  });
}

/** A candidate's parts are the other rows that agree with it in every year, name and class that it gives. */
function weigh(sheet: ReadSheet, placed: readonly NamedColumn[], candidates: readonly Candidate[]): Weighed[] {
  if (candidates.length === 0) return [];
  const keys = placed.filter(({ name }) => [...TIMES, ...PARTS, ...CLASSES].includes(name));
  const adding = placed.filter(({ name }) => AMOUNTS.includes(name)).slice(0, 1);
  const [readAmount] = cellReaders(sheet, adding, new ProblemList(sheet.file));
  const amountOf = (line: Line): number | undefined => readAmount?.(line) as number | undefined;
  const times = keys.filter(({ name }) => TIMES.includes(name));
  const timeReaders = cellReaders(sheet, times, new ProblemList(sheet.file));
  const momentAt = (line: Line, at: number): Partial<Moment> | undefined =>
    timeReaders[times.findIndex(({ position }) => position === at)]?.(line) as Partial<Moment> | undefined;
  // A total of a season covers the rows of its days.
  const keyOf = (line: Line, positions: readonly number[], byDay: boolean): string =>
    positions
      .map(
        (at) =>
          momentAt(line, at)?.[byDay ? 'date' : 'year'] ?? String(cellAt(line, at)).normalize('NFKC').toLowerCase(),
      )
      .join('\0');
  const isGiven = (line: Line, at: number): boolean =>
    !isMissing(cellAt(line, at)) && !LIKELY_LABEL.test(String(cellAt(line, at)));

  const groupings = new Map<
    string,
    { positions: number[]; byDay: boolean; groups: Map<string, { parts: number; sum: number }> }
  >();
  const grouped = candidates.map((candidate) => {
    const positions = keys.map(({ position }) => position).filter((at) => isGiven(candidate.line, at));
    const byDay = positions.some((at) => momentAt(candidate.line, at)?.date !== undefined);
    const grouping = groupings.get(`${positions} ${byDay}`) ?? { positions, byDay, groups: new Map() };
    const key = keyOf(candidate.line, positions, byDay);
    const group = grouping.groups.get(key) ?? { parts: 0, sum: 0 };
    grouping.groups.set(key, group);
    groupings.set(`${positions} ${byDay}`, grouping);
    return { candidate, group, isGrand: positions.length === 0 };
  });
  for (const line of without(
    sheet,
    candidates.map((candidate) => candidate.line),
  ).lines) {
    for (const { positions, byDay, groups } of groupings.values()) {
      const group = groups.get(keyOf(line, positions, byDay));
      if (!group) continue;
      group.parts++;
      group.sum += amountOf(line) ?? NaN;
    }
  }
  return grouped.map(({ candidate, group, isGrand }) => ({
    ...candidate,
    ...group,
    isGrand,
    amount: amountOf(candidate.line),
  }));
}
