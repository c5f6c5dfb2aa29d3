// Integrated models, for the terminal.
import type { ModelResults } from '../../../assess/analyse.js';
import type { EstimateRow } from '../../../assess/assessment.js';
import { printable, textTable } from '../../shared/text-table.js';
import { posteriorText } from '../posterior/posterior-text.js';
import { projectionText } from '../posterior/projection-text.js';
import * as words from './words.js';

/** Paragraphs: the latest estimates of every integrated model, and the fit and analyses of the first. */
export function modelText(rows: readonly EstimateRow[], results?: ModelResults): string[] {
  const latest = words.latestRows(rows);
  const title = 'Integrated model (--out and --json give every year and parameter)';
  const estimates = textTable(words.latestColumns(latest), latest);
  if (!results) return [`${title}\n${estimates}`];

  const { base, restarts, profiles = [], retrospective, posterior, projection } = results;
  const whose = rows.some(({ estimator }) => estimator !== base.label) && `The rest is of "${base.label}".`;
  const lines = (...sentences: (string | false | undefined)[]): string =>
    sentences.flatMap((sentence) => (sentence ? [printable(sentence)] : [])).join('\n');
  return [
    `${title}\n${estimates}`,
    lines(whose, words.verdict(results), ...words.fitRemarks(results)),
    textTable(words.objectiveColumns(results), words.objectiveRows(results)),
    lines(restarts && words.restartSentence(results), ...profiles.map(words.profileSentence)),
    retrospective ? `Retrospectives\n${textTable(words.rhoColumns(retrospective), retrospective.rho)}` : '',
    posterior ? posteriorText(posterior) : '',
    projection ? projectionText(projection) : '',
  ];
}
