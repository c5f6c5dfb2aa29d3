// Rows that may be one fish, or one amount, entered twice.
import { type Columns, number, optional, text } from './columns.js';
import { headingKey } from './headings.js';
import { linesOf } from './read-sheet.js';
import { type Table, refuseDuplicates } from './rows.js';
import { quoted } from './sheet.js';

/** Columns that may divide a year's total over several rows. */
export const STRATA = {
  fishery: optional(text()),
  box: optional(text()),
  vessel: optional(text()),
  haul: optional(text()),
  sex: optional(text()),
  length_cm: optional(number({ min: 0 })),
};

/** Where a table gives the day beside the season, its rows are hauls. */
export const DAY = { date: optional(text()) };

/** The numbers by which a fish is known at each event. */
export const FISH_IDS = {
  sample: { tag_id: optional(text()) },
  release: { tag_id: optional(text()), release_id: optional(text()) },
  recapture: {
    tag_id: optional(text()),
    release_id: optional(text()),
    recapture_id: optional(text()),
    link_id: optional(text()),
  },
} satisfies Record<string, Columns>;

export type FishEvent = keyof typeof FISH_IDS;

type Row = Readonly<Record<string, unknown>> & { readonly line: number };

/** What people write for a tag that could not be read. */
const NO_NUMBER = /^([-–?.0]+|n\/a|null|none|unknown|missing|lost|unreadable)$/i;
/** A database gives each of these to one event, where a tag may be seen again. */
const RECORD_IDS = { sample: [], release: ['release_id'], recapture: ['recapture_id', 'link_id'] };
const EVENT_TIMES = {
  sample: [],
  release: ['release_year', 'date_release', 'year'],
  recapture: ['recapture_year', 'date_recapture'],
};

/**
 * Amounts add up over strata, hauls and days. Refuses a row that repeats them all, unless it has a day and no haul,
 * since two hauls of one day may be alike. One haul may have several rows, but not with the same `amount`.
 */
export function refuseRepeatedAmounts<Given>(table: Table<Given>, times: readonly string[], amount: string): void {
  const all = table as unknown as Table<Row>;
  const keys = [...times, ...Object.keys(STRATA), 'date'];
  const hasDay = (row: Row): boolean =>
    row.date !== undefined || times.some((name) => (row[name] as { date?: string } | undefined)?.date !== undefined);
  const hauls = all.rows.filter((row) => row.haul !== undefined && row[amount] !== 0);
  refuseDuplicates({ ...all, rows: all.rows.filter((row) => row.haul === undefined && !hasDay(row)) }, keys);
  refuseDuplicates({ ...all, rows: hauls.filter((row) => row.length_cm === undefined && row[amount] !== 1) }, [
    ...keys,
    amount,
  ]);
}

interface FishRules {
  /** The columns in which two entries of one record must agree, to count as one. */
  readonly facts: readonly string[];
  /** What of a value must agree; by default, all of it. */
  compare?(value: unknown): unknown;
  /** Takes the rows of a record whose entries disagree. Without it, they are refused. */
  leaveOut?(row: { readonly line: number }, reason: string): void;
}

/** The table with each fish once for each release or recapture, by the numbers of `FISH_IDS`. */
export function eachFishOnce<Given>(table: Table<Given>, event: FishEvent, rules: FishRules): Table<Given> {
  let once = table as unknown as Table<Row>;
  for (const id of RECORD_IDS[event]) once = eachRecordOnce(once, id, rules);
  checkTags(once, 'tag_id', event);
  if (event === 'recapture') checkTags(once, 'release_id', event);
  return once as unknown as Table<Given>;
}

function eachRecordOnce(
  table: Table<Row>,
  id: string,
  { facts, compare = JSON.stringify, leaveOut }: FishRules,
): Table<Row> {
  const [copies, ambiguous]: Row[][] = [[], []];
  const groups = groupsSharing(table.rows, id);
  if (groups.length === 0 || isOrdinal(table, id, groups)) return table;
  for (const [first, ...others] of groups) {
    const differs = (row: Row, name: string): boolean => compare(row[name]) !== compare(first[name]);
    const other = others.find((row) => facts.some((name) => differs(row, name)));
    if (other && !leaveOut) {
      const fact = table.placeOf(
        other,
        facts.find((name) => differs(other, name)),
      ).field;
      const message = `line ${first.line} has ${quoted(String(first[id]))} too, so this is one fish, but their ${fact} differs`;
      table.refuse(other, id, message, 'Keep the row that is right');
    }
    for (const row of other ? [first, ...others] : others) (other ? ambiguous : copies).push(row);
  }
  for (const row of ambiguous) leaveOut?.(row, `whose ${id} is on rows that disagree`);
  if (copies.length > 0) {
    table.warn({
      ...table.placeOf(copies[0], id),
      message: `${copies.length} row(s) repeat an earlier row's number, so each such fish is counted once (${linesOf(copies)})`,
      remedy: 'Remove them, or give different fish different numbers',
    });
  }
  const dropped = new Set([...copies, ...ambiguous]);
  return dropped.size > 0 ? { ...table, rows: table.rows.filter((row) => !dropped.has(row)) } : table;
}

/** A "recapture number" that different tags share, or that most rows repeat, says how often each fish has been caught. */
function isOrdinal({ rows, placeOf }: Table<Row>, id: string, groups: readonly Row[][]): boolean {
  if (/id$/i.test(placeOf(rows[0], id).field ?? '')) return false;
  const repeats = groups.reduce((count, group) => count + group.length - 1, 0);
  return repeats > (2 * rows.length) / 3 || groups.some((group) => group.some((row) => row.tag_id !== group[0].tag_id));
}

/** One tag twice at one time is refused. At different times, the fish may have been released again. */
function checkTags(table: Table<Row>, id: string, event: FishEvent): void {
  const groups = groupsSharing(table.rows, id);
  if (groups.length === 0) return;
  const rows = groups.flat().sort((a, b) => a.line - b.line);
  const times = EVENT_TIMES[event].filter((name) => rows.some((row) => row[name] !== undefined));
  // A bare "id" may start again in each part of the table, and a batch of fish may share a code.
  const isLoose =
    headingKey(table.placeOf(rows[0], id).field ?? '') === 'id' || rows.some(({ tags = 1 }) => tags !== 1);
  const others = isLoose ? ['release_year', ...Object.keys(STRATA)] : ['vessel', 'fishery'];
  const timed = rows.filter((row) => times.some((name) => row[name] !== undefined));
  refuseDuplicates({ ...table, rows: timed }, [...new Set([id, ...times, ...others])]);
  if (isLoose) return;
  table.warn({
    ...table.placeOf(groups[0][1], id),
    message: `${groups.length} number(s) are on several rows, such as ${quoted(String(groups[0][0][id]))} on ${linesOf(groups[0])}, and each row counts as a fish`,
    remedy: 'Remove any row that is the same fish entered twice',
  });
}

/**
 * The rows of each value of `id` that occurs more than once. A map of millions of numbers is slow and large, so a
 * first pass over their hashes leaves only the few that could be repeated.
 */
function groupsSharing(rows: readonly Row[], id: string): Row[][] {
  const mask = 2 ** Math.ceil(Math.log2(8 * rows.length + 1)) - 1;
  const seen = new Uint8Array(mask + 1);
  const slotOf = (value: string): number => {
    let hash = 0x811c9dc5;
    for (let at = 0; at < value.length; at++) hash = Math.imul(hash ^ (value.charCodeAt(at) | 0x20), 0x01000193);
    return (hash ^ (hash >>> 15)) & mask;
  };
  for (const { [id]: value } of rows) {
    if (typeof value !== 'string') continue;
    const slot = slotOf(value);
    seen[slot] = Math.min(2, seen[slot] + 1);
  }
  const firsts = new Map<string, Row>();
  const groups = new Map<Row, Row[]>();
  for (const row of rows) {
    const value = row[id];
    if (typeof value !== 'string' || seen[slotOf(value)] < 2 || NO_NUMBER.test(value)) continue;
    const first = firsts.get(value.toLowerCase());
    if (!first) firsts.set(value.toLowerCase(), row);
    else if (!groups.get(first)?.push(row)) groups.set(first, [first, row]);
  }
  return [...groups.values()];
}
