import type { Observations } from '../../../observations/observations.js';
import type { Description } from '../description.js';
import type { DataVectors } from './inputs.js';
import type { Parameters } from './parameters.js';
import type { Schedules } from './schedules.js';
import type { Term } from './terms.js';

/** What each part of the model records itself against. */
export interface Recording {
  readonly description: Description;
  readonly years: readonly number[];
  /** For their shape alone. Their numbers must reach the tape through `dataVectors`, so that they can be swapped. */
  readonly shape: Observations;
  readonly dataVectors: DataVectors;
  readonly parameters: Parameters;
  readonly schedules: Schedules;
  /** Each part adds its own. */
  readonly terms: Term[];
}
