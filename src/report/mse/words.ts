// A closed loop's results in words.
import type { LoopResults } from '../../study/loop/results.js';
import { percent } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type Row, isAssessed, tonnes } from './rows.js';

const MOST_NAMED = 4;
/** A difference within this many Monte Carlo errors is not called one. */
const ERRORS = 2;

export function managedYears({ scenarios: [first, ...others] }: LoopResults): string {
  const isShared = others.every(
    ({ firstYear, lastYear }) => firstYear === first.firstYear && lastYear === first.lastYear,
  );
  return isShared ? `${first.firstYear} to ${first.lastYear}` : 'the managed years';
}

/** Such as "effort moves; tag loss 0.1". A case has a name of its own, and a dotted key is read from its end. */
export function scenarioWords({ factors }: LoopResults, { levels, name }: Row['scenario']): string {
  const wordsOf = (key: string, steps: number): string =>
    key.split('.').slice(-steps).join(' ').replaceAll('_', ' ').replace('* ', '');
  const named = factors.map((factor, index) => {
    const isClear = factors.filter((other) => wordsOf(other.name, 1) === wordsOf(factor.name, 1)).length === 1;
    const words = wordsOf(factor.name, isClear && !/\.(cv|mean|model|years)$/.test(factor.name) ? 1 : 2);
    return factor.name === 'case' ? levels[index] : `${words} ${levels[index]}`;
  });
  return named.join('; ') || name;
}

export function finding(results: LoopResults, all: readonly Row[]): string {
  const rows = all.filter(({ scenario }) => scenario.replicates > 0);
  const isGrid = results.scenarios.length > 1;
  const nameOf = ({ procedure, scenario }: Row): string =>
    `“${procedure.name}”${isGrid ? ` (${scenarioWords(results, scenario)})` : ''}`;
  const most = (among: readonly Row[], measure: string, sign = 1): Row =>
    among.reduce((best, row) => (sign * row.of(measure).value > sign * best.of(measure).value ? row : best));
  const sentence = (row: Row): string => {
    const { value, mcse } = row.of('catch_forgone');
    const change = `, ${percent(Math.abs(value), 0)} ${value > 0 ? 'less' : 'more'} than its rule would with the truth,`;
    const isClear = isAssessed(row) && Math.abs(value) >= 0.005 && !(Math.abs(value) <= ERRORS * mcse);
    const status = percent(row.of('final_status').value, 0);
    return `${nameOf(row)} catches ${tonnes(row.of('mean_catch_t').value)} t a year${isClear ? change : ''} and leaves the stock at ${status} of B0.`;
  };

  const assessed = rows.filter(isAssessed);
  const candidates = assessed.length > 0 ? assessed : rows;
  const [named, lead] =
    !isGrid && candidates.length <= MOST_NAMED
      ? [candidates, `From ${managedYears(results)}, `]
      : [
          [
            most(candidates, assessed.length > 0 ? 'catch_forgone' : 'final_status'),
            most(candidates, 'final_status', -1),
          ],
          `Of ${counted(results.scenarios[0].procedures.length, 'procedure')}` +
            `${isGrid ? ` in ${counted(results.scenarios.length, 'scenario')}` : ''} from ${managedYears(results)}, these lie furthest apart. `,
        ];
  const riskiest = most(rows, 'below_20_ever');
  const risk = riskiest.of('below_20_ever').value;
  const closing =
    risk > 0
      ? `The chance of ever falling under 20% of B0 is highest for ${nameOf(riskiest)}, at ${percent(risk, risk < 0.01 ? 1 : 0)}.`
      : 'No replicate ever falls under 20% of B0.';
  return `${lead}${[...new Set(named)].map(sentence).join(' ')} ${closing}`;
}
