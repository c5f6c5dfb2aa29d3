import { suggest } from '../../../input/nearest.js';
import type { Assumptions } from '../../../observations/assumptions.js';
import { UnsuitableError } from '../../estimator.js';
import type { Options } from './schema.js';
import type { OptionPath, ParameterList } from './values.js';

/** What a description is made from: the user's options, over the assumptions. */
export interface Request {
  readonly options: Options;
  readonly assumptions: Assumptions;
  readonly years: readonly number[];
  readonly parameters: ParameterList;
}

export function required<Item>(value: Item | undefined, path: OptionPath): Item {
  if (value !== undefined) return value;
  throw new UnsuitableError(
    `the integrated model needs ${path.filter((key) => typeof key === 'string').join('.')}, and there is no age-structured operating model to take it from`,
    'Give it max_age, natural_mortality, steepness, growth, weight and maturity',
    path,
  );
}

/** The index of `name`, which an option gave as one of `what`. */
export function indexAmong(name: string, names: readonly string[], what: string, path: OptionPath): number {
  if (names.includes(name)) return names.indexOf(name);
  throw new UnsuitableError(
    `"${name}" is not among the ${what}`,
    names.length > 0 ? suggest(name, names) : 'Remove it: there are none',
    path,
  );
}

export function refuseRepeats(items: readonly { readonly name: string }[], key: string): void {
  const repeat = items.findIndex(({ name }, index) => items.findIndex((each) => each.name === name) < index);
  if (repeat >= 0)
    throw new UnsuitableError(`"${items[repeat].name}" is listed twice`, 'Keep one entry for it', [
      key,
      repeat,
      'name',
    ]);
}

export function refuseOutside({ years }: Request, given: readonly (number | string)[], path: OptionPath): void {
  const stray = given.find((year) => !years.map(String).includes(String(year)));
  if (stray !== undefined)
    throw new UnsuitableError(
      `${stray} is not among the years of the data`,
      `Use years from ${years[0]} to ${years.at(-1)}`,
      path,
    );
}
