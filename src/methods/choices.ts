// From the `estimators` list of a file to estimators that are ready to run.
import { z } from 'zod';
import { type Context, type Estimator, UnsuitableError } from '../estimate/estimator.js';
import { label } from '../input/fields.js';
import { type Settings, refuse } from '../input/settings.js';
import { METHODS } from './methods.js';

/** An estimator as a user asked for it. Plain data, which can go to a thread. */
export interface EstimatorChoice {
  readonly method: string;
  readonly label: string;
  readonly options: Readonly<Record<string, unknown>>;
}

export interface LabelledEstimator extends Estimator {
  readonly label: string;
}

const [first, ...rest] = METHODS.map(({ name, options }) =>
  options.safeExtend({ method: z.literal(name), label: label.optional() }),
);
const withOptions = z.discriminatedUnion('method', [first, ...rest]);
const byName = z
  .enum(METHODS.map(({ name }) => name))
  .transform((method): z.input<typeof withOptions> => ({ method }))
  .pipe(withOptions);

export const estimatorsSchema = z
  .array(
    z.union([byName, withOptions]).transform(({ method, label, ...options }): EstimatorChoice => ({
      method: String(method),
      label: String(label ?? method),
      options,
    })),
  )
  .min(1)
  .max(100)
  .describe('Each is a name, or a method with its options');

export function createEstimator({ method, label, options }: EstimatorChoice, context: Context): LabelledEstimator {
  const found = METHODS.find(({ name }) => name === method);
  if (!found) throw new Error(`There is no estimator called ${method}.`);
  const estimator = found.create(options, context);
  return { label, targets: estimator.targets, estimate: (observations) => estimator.estimate(observations) };
}

/** As `createEstimator`, for the list at `estimators` in `settings`, with anything wrong given its file and line. */
export function createEstimators(
  settings: Settings,
  choices: readonly EstimatorChoice[],
  context: Context,
): LabelledEstimator[] {
  return choices.map((choice, index) => {
    const path = ['estimators', index];
    if (choices.findIndex(({ label }) => label === choice.label) < index) {
      refuse(settings, path, `two estimators are called "${choice.label}"`, 'Give this one a label of its own');
    }
    const located = <Result>(work: () => Result): Result => {
      try {
        return work();
      } catch (error) {
        if (error instanceof UnsuitableError) refuse(settings, [...path, ...error.option], error.message, error.remedy);
        throw error;
      }
    };
    // Some options can be judged only against data.
    const estimator = located(() => createEstimator(choice, context));
    return { ...estimator, estimate: (observations) => located(() => estimator.estimate(observations)) };
  });
}
