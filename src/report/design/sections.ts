// A design in words and tables, for the terminal and the report alike.
import { USUAL_SPREADS } from '../../design/programme.js';
import type { DesignResults, FrontierPoint, Need, Outcome } from '../../design/results.js';
import { fixed, percent, signedPercent } from '../shared/numbers.js';
import { counted, firstFew } from '../shared/phrases.js';
import { type TextColumn, printable, textTable } from '../shared/text-table.js';
import { recommendationOf } from './recommendation.js';
import { SPREAD_TITLES, errorPhrase, rough, tagsPhrase, withError } from './wording.js';

const SPREADS = ['best', ...USUAL_SPREADS] as const;

/** With fewer recaptures than this, the series behind a prediction are rough. */
const FEW_RECAPTURES = 10;
/** With fewer, the error of a simulated RMSE is itself too rough to go by. */
const FEW_REPLICATES = 50;
/** A simulation is said to differ from its prediction beyond this many Monte Carlo errors. */
const DIFFERS_BEYOND = 3;
/** Of a zone's boxes. The table by box has them all. */
const MOST_LISTED = 8;

export interface Section {
  readonly question: 'where' | 'zones' | 'how_many' | 'cost' | 'safety';
  readonly title: string;
  readonly findings: readonly string[];
  readonly columns: readonly TextColumn<number>[];
  readonly rowCount: number;
}

export function sectionsOf(results: DesignResults): Section[] {
  return [where(results), byZone(results), howMany(results), cost(results), safety(results)].filter(
    (section) => section !== undefined,
  );
}

export function designText(results: DesignResults): string {
  const parts = sectionsOf(results).map(({ title, findings, columns, rowCount }) => {
    const table = rowCount > 0 ? [textTable(columns, [...Array(rowCount).keys()])] : [];
    return [title, ...findings.map(printable), ...table].join('\n');
  });
  return [recommendationOf(results).map(printable).join('\n'), ...parts].join('\n\n');
}

/** Where the predictions are not to be leant on. */
export function cautions({ comparison, zoned, needs, frontier }: DesignResults): string[] {
  const outcomes = [
    ...comparison,
    ...zoned,
    ...needs.filter(({ status }) => status === 'met'),
    ...frontier.filter(({ n }) => n > 0),
  ];
  const describe = ({ spread, tags_per_year, case: name }: Outcome): string =>
    `${SPREAD_TITLES[spread]} with ${fixed(tags_per_year)} tags (${name})`;
  const list = (found: readonly Outcome[], say: (outcome: Outcome) => string): string[] =>
    found.length === 0 ? [] : [`${say(found[0])}${found.length > 1 ? `; likewise in ${found.length - 1} more` : ''}`];
  const differs = ({ rel_rmse, rel_rmse_mcse, predicted_rmse, predicted_rmse_mcse }: Outcome): boolean =>
    Math.abs(rel_rmse - predicted_rmse) >
    DIFFERS_BEYOND * Math.hypot(rel_rmse_mcse, predicted_rmse_mcse) + 0.05 * predicted_rmse + 0.001;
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

const SPREAD: TextColumn<Outcome> = {
  title: 'tags spread',
  cell: ({ spread, within_caps }) => SPREAD_TITLES[spread] + (within_caps ? '' : ' (past caps)'),
  align: 'left',
};
const PREDICTED_RMSE: TextColumn<Outcome> = {
  title: 'predicted RMSE',
  cell: ({ predicted_rmse: rmse, predicted_rmse_mcse: error }) =>
    error > 0 && rmse < 10 ? withError(rmse, error) : rough(rmse),
};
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
      `In the scenario as given, the design's RMSE is ${percent(design.rel_rmse)}, against ${others}, for as many tags under the same caps${research_share > 0 ? ' but no research hooks' : ''}.`,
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

function byZone({ zones, zoned, comparison, target }: DesignResults): Section | undefined {
  const [[rule], [design]] = [zoned, comparison];
  if (!rule) return undefined;
  const measure = target?.measure ?? 'rmse';
  const [simple, full] = [rule, design].map((outcome) => outcome[`predicted_${measure}`]);
  const points = fixed(100 * (simple - full), 1);
  const price = Number(points) > 0 ? `costs ${points} points` : 'costs nothing';
  const simulated = measure === 'cv' ? withError(rule.cv, rule.cv_mcse) : withError(rule.rel_rmse, rule.rel_rmse_mcse);
  const atWorst = (rows: readonly Outcome[]): string =>
    rough(Math.max(...rows.map((row) => row[`predicted_${measure}`])));
  const designs = comparison.filter(({ spread }) => spread === 'best');
  return {
    question: 'zones',
    title: 'As a rule: tags a tonne by zone',
    findings: [
      `Under the same caps, these rates release about ${fixed(rule.tags_per_year)} tags a year and give ${errorPhrase(measure, simple)}${simulated && ` (simulated: ${simulated})`}, against the design's ${rough(full)}. In the scenario as given, the simpler rule ${price}.`,
      ...(zoned.length > 1
        ? [`In its worst case it gives ${atWorst(zoned)}, against the design's ${atWorst(designs)}.`]
        : []),
    ],
    ...tableOf(zones, [
      { title: 'zone', cell: ({ zone }) => fixed(zone) },
      { title: 'tags a tonne', cell: ({ tags_per_tonne }) => String(tags_per_tonne) },
      { title: 'tags a year', cell: ({ tags_released }) => fixed(tags_released) },
      { title: 'boxes', cell: ({ boxes }) => firstFew(asRuns(boxes), MOST_LISTED), align: 'left' },
    ]),
  };
}

/** Three or more boxes numbered in a row become one entry, such as "4 to 9". */
function asRuns(names: readonly string[]): string[] {
  const runs: string[][] = [];
  for (const name of names) {
    const last = runs.at(-1);
    if (last && /^\d+$/.test(name) && Number(name) === Number(last.at(-1)) + 1) last.push(name);
    else runs.push([name]);
  }
  return runs.flatMap((run) => (run.length > 2 ? [`${run[0]} to ${run.at(-1)}`] : run));
}

function howMany(results: DesignResults): Section {
  const { curves, needs, target } = results;
  const measure = target?.measure ?? 'rmse';
  const title = `How many? Predicted ${measure.toUpperCase()} by the number of tags${results.optimise === 'worst_case' ? ', in the worst case' : ''}`;
  const points = curves.filter(({ varying }) => varying === 'tags');
  const amounts = points.filter(({ spread }) => spread === 'best').map(({ amount }) => amount);
  const ofDesign = points.filter(({ spread }) => spread === 'best').map((point) => point[`predicted_${measure}`]);
  const rises = ofDesign[ofDesign.length - 1] > 1.1 * Math.min(...ofDesign);
  const errorAt = (spread: string, amount: number): string => {
    const point = points.find((each) => each.spread === spread && each.amount === amount);
    return point ? rough(point[`predicted_${measure}`]) : '';
  };
  return {
    question: 'how_many',
    title,
    findings: [
      ...(target
        ? needs.flatMap((need) => needSentence(results, need, target))
        : ['Set a target to have the least number that meets it.']),
      ...(rises
        ? [
            'The error rises again once the lightly fished boxes are full, since further tags must go where the fleet fishes hardest.',
          ]
        : []),
    ],
    ...tableOf(amounts, [
      { title: 'tags a year', cell: (amount) => fixed(amount) },
      ...SPREADS.map((spread) => ({
        title: SPREAD_TITLES[spread],
        cell: (amount: number) => errorAt(spread, amount),
      })),
    ]),
  };
}

function needSentence(
  results: DesignResults,
  need: Need,
  { measure, value }: NonNullable<DesignResults['target']>,
): string[] {
  const { varying, spread, status, amount } = need;
  if (varying === 'years' && spread !== 'best') return [];
  const goal = errorPhrase(measure, value);
  const subject = spread === 'best' ? 'The design' : `Tagging ${SPREAD_TITLES[spread]}`;
  const tags = `${fixed(need.tags_per_year)} tags a year`;
  const years = `${counted(amount, 'earlier year')} of tagging (from ${need.first_tagging_year})`;
  if (status === 'met') {
    const simulated =
      measure === 'cv' ? withError(need.cv, need.cv_mcse) : withError(need.rel_rmse, need.rel_rmse_mcse);
    const remarks = [
      simulated && `simulated, ${simulated}`,
      measure === 'cv' && `its bias is then ${signedPercent(need.predicted_bias)}`,
      !need.within_caps && 'that is past the caps',
    ].filter(Boolean);
    const what = varying === 'tags' ? tagsPhrase(results, amount) : `${years} at ${tags}`;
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

function cost({ frontier, recommendation: design }: DesignResults): Section | undefined {
  if (frontier.length === 0) return undefined;
  const efficient = frontier.filter((point) => point.efficient);
  const paying = efficient.find((point) => point.research_share > 0);
  const verdict = paying
    ? `Research hooks first earn their price at ${fixed(paying.cost_per_year)} a year.`
    : 'Over these budgets, research hooks do not earn their price: more tags buy more.';
  return {
    question: 'cost',
    title: 'At what cost? The cheapest way to each error',
    findings: [
      `The design costs ${fixed(design.cost_per_year)} a year.`,
      ...(design.offered_research_share > 0 ? [verdict] : []),
    ],
    ...tableOf<FrontierPoint>(efficient, [
      { title: 'cost a year', cell: (row) => fixed(row.cost_per_year) },
      { title: 'tags a year', cell: (row) => fixed(row.tags_per_year) },
      { title: 'research share', cell: (row) => percent(row.research_share) },
      PREDICTED_RMSE,
      SIMULATED_RMSE,
    ]),
  };
}

function safety(results: DesignResults): Section | undefined {
  const { zoned, optimise } = results;
  const comparison = [...results.comparison, ...zoned];
  const spreads = Object.entries(SPREAD_TITLES).filter(([spread]) => spread !== 'zones' || zoned.length > 0);
  const designs = comparison.filter(({ spread }) => spread === 'best');
  if (designs.length === 1) return undefined;
  const worstOf = (spread: string): Outcome =>
    comparison
      .filter((row) => row.spread === spread)
      .reduce((worst, row) => (row.predicted_rmse > worst.predicted_rmse ? row : worst));
  const [design, ...usual] = spreads.map(([spread]) => worstOf(spread));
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
      ...spreads.map(([spread, name]) => ({
        title: name,
        cell: (row: Outcome) => rough(predicted(spread, row.case)),
      })),
      { ...SIMULATED_RMSE, title: 'the design, simulated' },
    ]),
  };
}
