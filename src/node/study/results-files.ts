// The files that each kind of study leaves in its folder.
import { REPLICATES_HEADER, TABLE_FILES, replicateLines, studyTables } from '../../report/bench/csv-files.js';
import { LOOP_FILES, LOOP_HEADER, loopLines, loopTables } from '../../report/mse/csv-files.js';
import type { LoopResults } from '../../study/loop/results.js';
import type { Batch } from '../../study/run/batch.js';
import type { StudyResults } from '../../study/score/results.js';
import { type Outline, isLoop } from '../../study/set-up/outline.js';

export type AnyResults = StudyResults | LoopResults;

interface ResultsFiles {
  /** Of replicates.csv. */
  readonly header: string;
  lines(scenario: string, batch: Batch): string;
  readonly tableNames: readonly string[];
  /** Text by file name. */
  tables(results: AnyResults): Record<string, string>;
  loadReport(): Promise<{ draw(results: AnyResults): Record<string, string> }>;
}

export function resultsFilesOf(outline: Outline): ResultsFiles {
  return isLoop(outline)
    ? {
        header: LOOP_HEADER,
        lines: loopLines,
        tableNames: LOOP_FILES,
        tables: loopTables,
        loadReport: async () => ({ draw: (await import('../../report/mse/report.js')).loopReport }),
      }
    : {
        header: REPLICATES_HEADER,
        lines: replicateLines,
        tableNames: TABLE_FILES,
        tables: studyTables,
        loadReport: async () => ({ draw: (await import('../../report/bench/report.js')).studyReport }),
      };
}
