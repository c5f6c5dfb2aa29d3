// A design in words and tables, for the terminal and the report alike.
import type { SpreadName } from '../../design/programme.js';
import type { DesignResults, FrontierPoint, Need, Outcome } from '../../design/results.js';
import { fixed, percent, signedPercent, significant } from '../shared/numbers.js';
import { counted } from '../shared/phrases.js';
import { type TextColumn, printable, textTable } from '../shared/text-table.js';

export const SPREAD_TITLES: Readonly<Record<SpreadName, string>> = {
  best: 'the design',
  even: 'evenly',
  catch: 'by catch',
  density: 'by density',
};

/** With fewer recaptures than this, the series behind a prediction are rough. */
const FEW_RECAPTURES = 10;
/** With fewer, the error of a simulated RMSE is itself too rough to go by. */
const FEW_REPLICATES = 50;
/** A simulation is said to differ from its prediction beyond this many Monte Carlo errors. */
const DIFFERS_BEYOND = 3;

export interface Section {
  readonly question: 'where' | 'how_many' | 'cost' | 'safety';
  readonly title: string;
  readonly findings: readonly string[];
  readonly columns: readonly TextColumn<number>[];
  readonly rowCount: number;
}

export function introduction(results: DesignResults): string {
  const { estimator, quantity, years, tags_per_year, tagging_years, research_share, catch_t, optimise } = results;
  const span = ([first, last]: readonly number[]): string => (first === last ? `${first}` : `${first} to ${last}`);
  const rate = catch_t > 0 ? ` (${significant(tags_per_year / catch_t, 3)} a tonne)` : '';
  const research = research_share > 0 ? `, and ${percent(research_share, 0)} of the hooks for research` : '';
  return (
    `${fixed(tags_per_year)} tags a year${rate} in ${span(tagging_years)}${research}, placed for the least RMSE of ` +
    `${estimator}'s ${quantity}${years ? ` in ${span(years)}` : ''}${optimise === 'worst_case' ? ', in the worst case' : ''}.`
  );
}

export function sectionsOf(results: DesignResults): Section[] {
  return [where(results), howMany(results), cost(results), safety(results)].filter((section) => section !== undefined);
}

export function designText(results: DesignResults): string {
  const parts = sectionsOf(results).map(({ title, findings, columns, rowCount }) => {
    const table = rowCount > 0 ? [textTable(columns, [...Array(rowCount).keys()])] : [];
    return [title, ...findings.map(printable), ...table].join('\n');
  });
  return [printable(introduction(results)), ...parts].join('\n\n');
}

/** Where the predictions are not to be leant on. */
export function cautions({ comparison, needs, frontier }: DesignResults): string[] {
  const outcomes = [
    ...comparison,
    ...needs.filter(({ status }) => status === 'met'),
    ...frontier.filter(({ n }) => n > 0),
  ];
  const describe = ({ spread, tags_per_year, case: name }: Outcome): string =>
    `${SPREAD_TITLES[spread]} with ${fixed(tags_per_year)} tags (${name})`;
  const list = (found: readonly Outcome[], say: (outcome: Outcome) => string): string[] =>
    found.length === 0 ? [] : [`${say(found[0])}${found.length > 1 ? `; likewise in ${found.length - 1} more` : ''}`];
  const differs = ({ rel_rmse, rel_rmse_mcse, predicted_rmse }: Outcome): boolean =>
    Math.abs(rel_rmse - predicted_rmse) > DIFFERS_BEYOND * rel_rmse_mcse + 0.05 * predicted_rmse + 0.001;
  return [
    ...list(
      outcomes.filter(({ n_failed }) => n_failed > 0),
      (each) => `for ${describe(each)}, ${each.n_failed} replicate(s) failed and are left out`,
    ),
    ...list(
      outcomes.filter(({ expected_recaptures }) => expected_recaptures < FEW_RECAPTURES),
      (each) =>
        `for ${describe(each)}, only ${fixed(each.expected_recaptures, 1)} recaptures are expected, so the prediction is rough`,
    ),
    ...list(
      outcomes.filter(differs),
      (each) =>
        `for ${describe(each)}, the simulated RMSE is ${percent(each.rel_rmse)}, not the ${percent(each.predicted_rmse)} predicted: ${each.n < FEW_REPLICATES ? 'run more replicates to tell which is right' : 'go by the simulation'}`,
    ),
  ];
}

function tableOf<Row>(
  rows: readonly Row[],
  columns: readonly TextColumn<Row>[],
): Pick<Section, 'columns' | 'rowCount'> {
  return {
    rowCount: rows.length,
    columns: columns.map((column) => ({ ...column, cell: (index) => column.cell(rows[index]) })),
  };
}

function withError(value: number, error: number, format = percent): string {
  return Number.isNaN(value) ? '' : `${format(value)} ± ${fixed(100 * error, 1)}`;
}

function rough(share: number): string {
  return share > 10 ? 'over 1,000%' : percent(share);
}

const SPREAD: TextColumn<Outcome> = {
  title: 'tags spread',
  cell: ({ spread, within_caps }) => SPREAD_TITLES[spread] + (within_caps ? '' : ' (past caps)'),
  align: 'left',
};
const PREDICTED_RMSE: TextColumn<Outcome> = { title: 'predicted RMSE', cell: (row) => rough(row.predicted_rmse) };
const SIMULATED_RMSE: TextColumn<Outcome> = {
  title: 'simulated RMSE',
  cell: (row) => withError(row.rel_rmse, row.rel_rmse_mcse),
};

function where({ comparison, boxes, research_share }: DesignResults): Section {
  const rows = comparison.filter((row) => row.case === comparison[0].case);
  const [design, ...usual] = rows;
  const others = usual.map(({ spread, rel_rmse }) => `${percent(rel_rmse)} ${SPREAD_TITLES[spread]}`).join(', ');
  const used = boxes.filter(({ tags }) => tags > 0).sort((a, b) => b.tags - a.tags);
  const most = used
    .slice(0, 5)
    .map(({ box, tags }) => `${box} (${fixed(tags)})`)
    .join(', ');
  return {
    question: 'where',
    title: 'Where?',
    findings: [
      `In the scenario as given, the design's RMSE is ${percent(design.rel_rmse)}, against ${others}${research_share > 0 ? ', which have no research hooks' : ''}.`,
      `It tags in ${used.length} of ${boxes.length} boxes, most in ${most}.`,
    ],
    ...tableOf(rows, [
      SPREAD,
      { title: 'recaptures', cell: (row) => fixed(row.expected_recaptures) },
      PREDICTED_RMSE,
      SIMULATED_RMSE,
      { title: 'bias', cell: (row) => withError(row.rel_bias, row.rel_bias_mcse, signedPercent) },
      { title: 'CV', cell: (row) => percent(row.cv) },
      { title: 'failed', cell: (row) => fixed(row.n_failed) },
    ]),
  };
}

function howMany(results: DesignResults): Section {
  const { curves, needs, target } = results;
  const measure = target?.measure ?? 'rmse';
  const title = `How many? Predicted ${measure.toUpperCase()} by the number of tags${results.optimise === 'worst_case' ? ', in the worst case' : ''}`;
  const points = curves.filter(({ varying }) => varying === 'tags');
  const amounts = points.filter(({ spread }) => spread === 'best').map(({ amount }) => amount);
  const errorAt = (spread: string, amount: number): string => {
    const point = points.find((each) => each.spread === spread && each.amount === amount);
    return point ? rough(point[`predicted_${measure}`]) : '';
  };
  return {
    question: 'how_many',
    title,
    findings: target
      ? needs.flatMap((need) => needSentence(results, need, target))
      : ['Set a target to have the least number that meets it.'],
    ...tableOf(amounts, [
      { title: 'tags a year', cell: (amount) => fixed(amount) },
      ...Object.entries(SPREAD_TITLES).map(([spread, name]) => ({
        title: name,
        cell: (amount: number) => errorAt(spread, amount),
      })),
    ]),
  };
}

function needSentence(
  { catch_t }: DesignResults,
  need: Need,
  { measure, value }: NonNullable<DesignResults['target']>,
): string[] {
  const { varying, spread, status, amount } = need;
  if (varying === 'years' && spread !== 'best') return [];
  const goal = `${measure === 'cv' ? 'a CV' : 'an RMSE'} of ${percent(value)}`;
  const subject = spread === 'best' ? 'The design' : `Tagging ${SPREAD_TITLES[spread]}`;
  const tags = `${fixed(need.tags_per_year)} tags a year`;
  const years = `${counted(amount, 'earlier year')} of tagging (from ${need.first_tagging_year})`;
  if (status === 'met') {
    const simulated =
      measure === 'cv' ? withError(need.cv, need.cv_mcse) : withError(need.rel_rmse, need.rel_rmse_mcse);
    const rate = catch_t > 0 ? ` (${significant(amount / catch_t, 3)} a tonne)` : '';
    const remarks = [
      simulated && `simulated, ${simulated}`,
      measure === 'cv' && `its bias is then ${signedPercent(need.predicted_bias)}`,
      !need.within_caps && 'that is past the caps',
    ].filter(Boolean);
    const what = varying === 'tags' ? tags + rate : `${years} at ${tags}`;
    return [`${[`${subject} reaches ${goal} with ${what}`, ...remarks].join('; ')}.`];
  }
  const nearest = rough(need[`predicted_${measure}`]);
  if (varying === 'years')
    return [`At ${tags}, no number of years reaches ${goal}: the nearest is ${nearest}, with ${years}.`];
  if (status === 'limit') {
    return [
      `${subject} cannot reach ${goal} within the caps and the fish there are: the nearest is ${nearest}, with ${tags}.`,
    ];
  }
  const cause = status === 'bias' ? 'bias alone' : 'error that tags do not reduce';
  return [`${subject} cannot reach ${goal} at any rate: ${cause} leaves ${rough(need.least_error)}.`];
}

function cost({ frontier, comparison: [design], research_share }: DesignResults): Section | undefined {
  if (frontier.length === 0) return undefined;
  const efficient = frontier.filter((point) => point.efficient);
  const paying = efficient.find((point) => point.research_share > 0);
  const verdict = paying
    ? `Research hooks first earn their price at ${fixed(paying.cost_per_year)} a year.`
    : 'At these prices, research hooks never earn their place: more tags buy more.';
  return {
    question: 'cost',
    title: 'At what cost? The cheapest way to each error',
    findings: [`The design costs ${fixed(design.cost_per_year)} a year.`, ...(research_share > 0 ? [verdict] : [])],
    ...tableOf<FrontierPoint>(efficient, [
      { title: 'cost a year', cell: (row) => fixed(row.cost_per_year) },
      { title: 'tags a year', cell: (row) => fixed(row.tags_per_year) },
      { title: 'research share', cell: (row) => percent(row.research_share) },
      PREDICTED_RMSE,
      SIMULATED_RMSE,
    ]),
  };
}

function safety({ comparison, optimise }: DesignResults): Section | undefined {
  const designs = comparison.filter(({ spread }) => spread === 'best');
  if (designs.length === 1) return undefined;
  const worstOf = (spread: string): Outcome =>
    comparison
      .filter((row) => row.spread === spread)
      .reduce((worst, row) => (row.predicted_rmse > worst.predicted_rmse ? row : worst));
  const [design, ...usual] = Object.keys(SPREAD_TITLES).map(worstOf);
  const others = usual
    .map(({ spread, predicted_rmse }) => `${rough(predicted_rmse)} ${SPREAD_TITLES[spread]}`)
    .join(', ');
  const predicted = (spread: string, name: string): number =>
    comparison.find((row) => row.spread === spread && row.case === name)?.predicted_rmse ?? NaN;
  return {
    question: 'safety',
    title: 'How safe is it? Predicted RMSE in other cases',
    findings: [
      `The design's worst case is "${design.case}", at ${rough(design.predicted_rmse)}. The worst cases of the others are ${others}.`,
      ...(optimise === 'scenario' ? ['To guard against all of these cases, set optimise to worst_case.'] : []),
    ],
    ...tableOf<Outcome>(designs, [
      { title: 'case', cell: (row) => row.case, align: 'left' },
      ...Object.entries(SPREAD_TITLES).map(([spread, name]) => ({
        title: name,
        cell: (row: Outcome) => rough(predicted(spread, row.case)),
      })),
      { ...SIMULATED_RMSE, title: 'the design, simulated' },
    ]),
  };
}
