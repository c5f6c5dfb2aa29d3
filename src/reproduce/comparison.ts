// A printed figure beside ours, and the verdict that follows from the two.

export const VERDICTS = ['reproduced', 'within_noise', 'differs', 'inputs_unpublished'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What a paper's module states. It never states the verdict. */
export interface Comparison {
  /** Where the paper prints it, such as `Table 5`. */
  readonly table: string;
  readonly row: string;
  /** A number, a bound such as `< 1`, or null where the paper shows that there is no value. */
  readonly published: number | `${'<' | '>'} ${number}` | null;
  /** NaN where there is no value. */
  readonly computed: number;
  /** The decimals that the paper prints. */
  readonly decimals: number;
  /** The largest difference that counts as agreement. By default, half a unit of the last printed digit. */
  readonly tolerance?: number;
  /** The standard deviation of the difference, where either figure comes from random draws. */
  readonly noise?: number;
  /** Whether ours rests on stand-ins for inputs that the paper does not print. */
  readonly inputsUnpublished?: boolean;
  /** The reason for any difference. */
  readonly note?: string;
}

/** A total of the inputs as we transcribed them, beside the printed one. It is no result, so it gets no verdict. */
export interface InputCheck {
  readonly table: string;
  readonly row: string;
  readonly published: number;
  readonly computed: number;
  readonly note?: string;
}

/** A run of our own, with another method or assumption. The paper has no value for it, so it gets no verdict. */
export interface Variant {
  readonly row: string;
  /** Our figure without the change. */
  readonly base: number;
  readonly computed: number;
  readonly decimals: number;
  readonly note: string;
}

export interface JudgedRow extends Comparison {
  readonly paper: string;
  readonly tolerance: number;
  readonly verdict: Verdict;
  readonly note: string;
}

/** A difference is within noise up to the tolerance plus this many standard deviations. */
export const NOISE_LIMIT = 3;

export function judge(paper: string, comparison: Comparison): JudgedRow {
  const { tolerance = 0.5 / 10 ** comparison.decimals, note = '' } = comparison;
  return { ...comparison, paper, tolerance, note, verdict: verdictOf(comparison, tolerance) };
}

function verdictOf({ published, computed, noise = 0, inputsUnpublished }: Comparison, tolerance: number): Verdict {
  if (inputsUnpublished) return 'inputs_unpublished';
  if (published === null) return Number.isNaN(computed) ? 'reproduced' : 'differs';
  if (typeof published === 'string') {
    const bound = Number(published.slice(1));
    return (published.startsWith('<') ? computed < bound : computed > bound) ? 'reproduced' : 'differs';
  }
  const difference = Math.abs(computed - published);
  if (difference <= tolerance) return 'reproduced';
  return difference <= tolerance + NOISE_LIMIT * noise ? 'within_noise' : 'differs';
}
