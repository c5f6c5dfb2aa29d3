// A reproduction as text, in at most 100 columns: the summary, and then each paper.
import { textTable } from '../report/shared/text-table.js';
import { VERDICTS } from './comparison.js';
import type { PaperResult } from './reproduce.js';
import {
  CHECKS_TITLE,
  MAIN_COLUMNS,
  MEANINGS,
  TALLY_COLUMNS,
  VARIANTS_TITLE,
  headingOf,
  overallFinding,
  tablesOf,
  tallies,
} from './tables.js';

const WIDTH = 100;

export function reproductionText(results: readonly PaperResult[]): string {
  return [
    wrapped(overallFinding(results), ''),
    textTable(TALLY_COLUMNS, tallies(results)),
    textTable(
      MAIN_COLUMNS,
      results.map(({ main }) => main),
    ),
    VERDICTS.map((verdict) => wrapped(`${verdict}: ${MEANINGS[verdict]}.`)).join('\n'),
    ...results.map(paperText),
  ].join('\n\n');
}

function paperText(result: PaperResult): string {
  const { name, citation, rows, inputChecks, variants } = result;
  const tables = tablesOf(result);
  const [header, ...lines] = textTable(tables.results, rows).split('\n');
  const headings = rows.map(headingOf);
  const grouped = lines.flatMap((line, at) => [
    ...(headings[at] === headings[at - 1] ? [] : [headings[at]]),
    `  ${line}`,
  ]);
  return [
    `${`== ${name} `.padEnd(WIDTH, '=')}\n${wrapped(citation, '')}`,
    [`  ${header}`, ...grouped].join('\n'),
    inputChecks.length > 0 && `${CHECKS_TITLE}:\n${textTable(tables.checks, inputChecks)}`,
    variants.length > 0 && `${VARIANTS_TITLE}:\n${textTable(tables.variants, variants)}`,
    tables.notes.map((note, index) => wrapped(`[${index + 1}] ${note}`)).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function wrapped(text: string, indent = '    '): string {
  return text.replace(new RegExp(`(.{1,${WIDTH - indent.length}})(?: +|$)`, 'g'), `$1\n${indent}`).trimEnd();
}
