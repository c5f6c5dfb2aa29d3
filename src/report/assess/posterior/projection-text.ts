// A projection in words and columns.
import type { ProjectedCatch, Projection } from '../../../manage/projection.js';
import { fixed, percent, significant } from '../../shared/numbers.js';
import { type TextColumn, textTable } from '../../shared/text-table.js';

export const CATCH_COLUMNS: readonly TextColumn<ProjectedCatch>[] = [
  { title: 'catch (t)', cell: ({ catchTonnes }) => significant(catchTonnes, 3) },
  { title: 'mean taken (t)', cell: ({ meanTakenTonnes }) => significant(meanTakenTonnes, 3) },
  { title: 'median final status', cell: ({ medianFinalStatus }) => fixed(medianFinalStatus, 3) },
  { title: 'risk of depletion', cell: ({ risk }) => percent(risk) },
  { title: 'meets the rule', cell: ({ meetsRule }) => (meetsRule ? 'yes' : 'no'), align: 'left' },
];

/** The finding, the rule, and the equilibrium harvest rate. */
export function projectionSentences(projection: Projection): string[] {
  const { years, simulations, target_status, limit_status, max_risk } = projection.options;
  const { rate, yieldTonnes } = projection.equilibrium;
  return [
    finding(projection),
    `The rule: median SSB of at least ${percent(target_status, 0)} of B0 after ${years} years, and at most a ` +
      `${percent(max_risk, 0)} chance of ever being below ${percent(limit_status, 0)}, over ${fixed(simulations)} futures.`,
    rate < Infinity
      ? `In the long run it allows a harvest rate of ${significant(rate, 3)}, for ${significant(yieldTonnes, 3)} t a year.`
      : 'In the long run every harvest rate meets it.',
  ];
}

function finding({ catchLimitTonnes, catches }: Projection): string {
  if (catchLimitTonnes === 0) return 'The catch limit is 0: the stock fails the rule even with no fishing.';
  if (catchLimitTonnes === Infinity) return 'The rule sets no limit: the fisheries reach too few of the spawners.';
  if (Number.isNaN(catchLimitTonnes)) return 'There is no catch limit: the model gives no usable stock to project.';
  const part = catches[0].binding === 'escapement' ? 'the target for median SSB' : 'the risk of depletion';
  return `The catch limit is ${significant(catchLimitTonnes, 3)} t a year, set by ${part}.`;
}

export function projectionText(projection: Projection): string {
  return ['Projection', ...projectionSentences(projection), textTable(CATCH_COLUMNS, projection.catches)].join('\n');
}
