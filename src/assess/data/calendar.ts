// The years of an assessment.
import { InputError, type Place } from '../../input/errors.js';
import { type YearRange, yearsIn } from '../../input/fields.js';
import { LIMITS } from '../../input/limits.js';
import { quantileOfSorted } from '../../statistics/vectors.js';

/** A year that some row names. */
export interface Mention {
  readonly year: number;
  place(): Place;
}

export class Calendar {
  readonly years: readonly number[];

  constructor(private readonly range: YearRange) {
    this.years = yearsIn(range);
  }

  /** From the first of the `mentions` to the last. There is at least one. */
  static spanning(mentions: readonly Mention[]): Calendar {
    const years = [...new Set(mentions.map(({ year }) => year))].sort((a, b) => a - b);
    const [first, last] = [years[0], years[years.length - 1]];
    if (last - first < LIMITS.years) return new Calendar([first, last]);
    const middle = quantileOfSorted(years, 0.5);
    const stray = middle - first >= last - middle ? first : last;
    throw new InputError({
      ...mentions.find(({ year }) => year === stray)?.place(),
      message: `the data would run from ${first} to ${last}, which is past the limit of ${LIMITS.years} years`,
      remedy: 'Check this year, and write every year with four digits',
    });
  }

  /** The position of a year among `years`. Any other year is refused. */
  indexOf({ year, place }: Mention): number {
    const [first, last] = this.range;
    if (year >= first && year <= last) return year - first;
    throw new InputError({
      ...place(),
      message: `${year} is outside the years of the assessment, ${first} to ${last}`,
      remedy: 'Check this year, or widen the range with "years: [first, last]" under "data"',
    });
  }

  /** A new value for each year. */
  map<Value>(make: (index: number) => Value): Value[] {
    return this.years.map((_, index) => make(index));
  }
}
