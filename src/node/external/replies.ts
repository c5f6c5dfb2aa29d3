// From an outside program's replies to what they mean.
import { suggest } from '../../input/nearest.js';
import { nameOf } from '../../methods/external/method.js';
import type { Answer, Row, Runner } from '../../methods/external/program.js';
import { failure, oneLine } from './messages.js';
import { TABLES, USUAL_TABLES } from './requests.js';

type Fields = Readonly<Record<string, unknown>>;

const FIELDS = ['quantity', 'year', 'estimate', 'se', 'lower', 'upper', 'status'];
const SPELT = new Map<unknown, number>([
  [undefined, NaN],
  [null, NaN],
  ['NA', NaN],
  ['NaN', NaN],
  ['Inf', Infinity],
  ['-Inf', -Infinity],
]);

class BadReply extends Error {}

export function tablesWanted({ tables }: Fields): ReturnType<Runner['greet']> {
  const names = [tables ?? USUAL_TABLES].flat().map(String);
  const unknown = names.find((name) => !TABLES.includes(name));
  if (unknown === undefined) return { tables: names };
  return failure('bad_reply', `no table is called "${unknown}". ${suggest(unknown, TABLES)}`);
}

export function answerIn({ error, estimates }: Fields): Answer {
  if (error !== undefined && error !== null)
    return failure('error', typeof error === 'string' ? error : JSON.stringify(error));
  if (!Array.isArray(estimates)) return failure('bad_reply', 'it has neither a list of "estimates" nor an "error"');
  try {
    const rows = estimates.map((row) => rowOf(Object(row)));
    const seen = new Set<string>();
    const repeated = rows.map(nameOf).find((name) => seen.size === seen.add(name).size);
    if (repeated !== undefined) throw new BadReply(`it gives ${repeated} twice`);
    // jsonlite writes a data frame's row names as _row.
    const unread = Object.keys(Object(estimates[0])).filter((key) => !FIELDS.includes(key) && key !== '_row');
    return { rows, unread: unread.map(oneLine) };
  } catch (fault) {
    if (fault instanceof BadReply) return failure('bad_reply', fault.message);
    throw fault;
  }
}

function rowOf(fields: Fields): Row {
  const numberAt = (key: string): number => {
    const value = SPELT.get(fields[key]) ?? fields[key];
    if (typeof value !== 'number') throw new BadReply(`${key} is ${JSON.stringify(value)}, not a number`);
    return value;
  };
  const { quantity } = fields;
  const status = fields.status ?? 'ok';
  if (typeof quantity !== 'string' || !oneLine(quantity)) throw new BadReply('a row has no quantity');
  if (typeof status !== 'string' || !oneLine(status))
    throw new BadReply(`status is ${JSON.stringify(status)}, not "ok" or a reason`);
  const [year, estimate, se, lower, upper] = ['year', 'estimate', 'se', 'lower', 'upper'].map(numberAt);
  if (!Number.isInteger(year) && !Number.isNaN(year)) throw new BadReply(`year is ${year}, not a whole number`);
  const isFailure = oneLine(status) !== 'ok';
  if (!isFailure && se < 0) throw new BadReply('se is below 0');
  if (!isFailure && lower > upper) throw new BadReply('lower is above upper');
  return {
    quantity: oneLine(quantity),
    year: Number.isNaN(year) ? null : year,
    ...{ estimate, se, lower, upper },
    status: isFailure || Number.isFinite(estimate) ? oneLine(status) : 'not_finite',
  };
}
