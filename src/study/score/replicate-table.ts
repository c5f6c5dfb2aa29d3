// Scores a table laid out like replicates.csv, whoever wrote it. Its rows may come in any order.
import { type Column, type RowOf, type Table, integer, number, optional, text, withGaps } from '../../input/table.js';
import { statusOf } from '../run/batch.js';
import { Score } from './measures.js';
import type { Scores } from './results.js';
import { joinScores, scoresOf } from './summary-tables.js';

const MOST_SERIES = 1_000_000;
const MOST_REPLICATES = 10_000_000;
/** Series × distinct replicates, each of which takes eight bytes. */
const MOST_PLACES = 250_000_000;
const MOST_ESTIMATORS = 200;

export const REPLICATE_COLUMNS = {
  scenario: text(),
  replicate: integer(),
  estimator: text(),
  quantity: text(),
  year: withGaps(integer()),
  truth: withGaps(numberOrInfinity()),
  estimate: withGaps(numberOrInfinity()),
  se: optional(numberOrInfinity(0)),
  lower: withGaps(numberOrInfinity()),
  upper: withGaps(numberOrInfinity()),
  status: text(),
};

type Row = RowOf<typeof REPLICATE_COLUMNS>;

function numberOrInfinity(min?: number): Column<number> {
  const finite = number({ min });
  return {
    ...finite,
    reader(context) {
      const read = finite.reader(context);
      return (cell) => {
        const value = read(cell);
        if (typeof value === 'number' || !/^[+-]?inf(inity)?$/i.test(String(cell))) return value;
        return String(cell).startsWith('-') ? -Infinity : Infinity;
      };
    },
  };
}

export class ReplicateTable {
  /** Series by scenario, each in the order of its first row. */
  private readonly scenarios = new Map<string, Map<string, Score>>();
  /** Rows with one replicate number are paired. */
  private readonly positions = new Map<number, number>();
  private readonly estimators = new Set<string>();
  private seriesCount = 0;

  /** A table may be added in parts, and several tables as one. */
  add(table: Table<Row>): void {
    for (const row of table.rows) {
      const { replicate, truth = NaN, estimate = NaN, se = NaN, lower = NaN, upper = NaN } = row;
      const score = this.scoreOf(row);
      const position = this.positions.get(replicate) ?? this.positions.size;
      this.positions.set(replicate, position);
      this.refuseOversize(table, row);
      if (score.has(position)) {
        const message = `this is a duplicate: an earlier row has replicate ${replicate} of this scenario, estimator, quantity and year`;
        table.refuse(row, 'replicate', message, 'Keep one of the two, or give each estimator a name of its own');
      }
      const status = statusOf({ estimate, status: isOk(row.status) ? 'ok' : row.status }, truth);
      if (status === 'ok' && lower > upper) table.refuse(row, 'lower', 'this is above upper', 'Swap the two');
      score.add({ truth, estimate, se, lower, upper, status }, position);
    }
  }

  scores(): Scores {
    const all = [...this.scenarios].map(([name, scores]) => ({ name, scores: [...scores.values()] }));
    return joinScores(all.map((scenario) => scoresOf(scenario, all[0])));
  }

  private scoreOf({ scenario, estimator, quantity, year }: Row): Score {
    const scores = this.scenarios.get(scenario) ?? new Map<string, Score>();
    const key = `${estimator}\0${quantity}\0${year}`;
    let score = scores.get(key);
    if (!score) {
      score = new Score({ estimator: detached(estimator), quantity: detached(quantity), year: year ?? null });
      this.scenarios.set(detached(scenario), scores.set(detached(key), score));
      this.estimators.add(score.series.estimator);
      this.seriesCount++;
    }
    return score;
  }

  private refuseOversize(table: Table<Row>, row: Row): void {
    const check = (what: string, size: number, limit: number): void => {
      if (size <= limit) return;
      table.refuse(row, undefined, `the table is past the limit of ${limit} ${what}`, 'Score it in parts');
    };
    check('estimators', this.estimators.size, MOST_ESTIMATORS);
    check('rows of summary', this.seriesCount, MOST_SERIES);
    check('replicates', this.positions.size, MOST_REPLICATES);
    check('rows of summary × replicates', this.seriesCount * this.positions.size, MOST_PLACES);
  }
}

function isOk(status: string): boolean {
  return status === 'ok' || /^ok\.?$/i.test(status.normalize('NFKC'));
}

/** A cell is a view into its file's text, and keeping it would keep all of that. */
function detached(cell: string): string {
  return structuredClone(cell);
}
