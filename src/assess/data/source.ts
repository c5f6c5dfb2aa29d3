import type { Problem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import type { KeyPath, Settings } from '../../input/settings.js';
import { type Columns, type Sheet, type TableSource, sheetAt } from '../../input/table.js';
import type { Box } from '../../scenario/scenario.js';
import type { Data } from '../schema.js';

/** The `data` section of an assessment, and the means to read what it names. */
export interface DataSource {
  readonly files: Files;
  readonly settings: Settings;
  readonly data: Data;
  /** Those of the `area` section, if there is one. */
  readonly boxes?: readonly Box[];
  /** Whether an estimator needs to know where each tag was released and recaptured. */
  readonly needsPlaces?: boolean;
  warn(problem: Problem): void;
}

/** The table at `path` within `data`. */
export function dataSheet(source: DataSource, path: KeyPath, table: TableSource, likely: Columns): Promise<Sheet> {
  return sheetAt(source.files, source.settings, ['data', ...path], table, likely);
}
