// Tags as any layout of table gives them.
import type { Place } from '../../input/errors.js';
import type { Mention } from './calendar.js';
import type { Whereabouts } from './places.js';

export interface TagRecord extends Mention {
  readonly tags: number;
  readonly fishery?: string;
  readonly lengthCm?: number;
  /** Read only where an estimator needs it. */
  readonly releaseBox?: Whereabouts;
  /** By default, of the cell that holds `year`. */
  place(field?: 'tags' | 'length_cm' | 'release_year'): Place;
}

/** Its `year` is that of recapture. */
export interface RecaptureRecord extends TagRecord {
  readonly releaseYear: number;
  readonly recaptureBox?: Whereabouts;
}
