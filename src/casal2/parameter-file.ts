import type { Description } from '../estimate/integrated/description.js';
import { InputError, type Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { suggest } from '../input/nearest.js';
import { numberIn } from './syntax/block.js';
import { textOf, withoutComments } from './syntax/lines.js';

/**
 * Parameters' values by name, from a file such as Casal2 writes with -o: a line of names and a line of values. It
 * serves any description. Every parameter must be there.
 */
export async function readParameterFile(
  files: Files,
  file: string,
  {
    description: { parameters },
    fixed = {},
  }: { readonly description: Description; readonly fixed?: Readonly<Record<string, number>> },
): Promise<Record<string, number>> {
  const [header, row, extra] = withoutComments(textOf(await files.read(file), file), file);
  if (!row || extra) {
    throw new InputError({
      ...(extra?.place ?? { file }),
      message: row ? 'there is more than one set of values' : 'there are no values',
      remedy: 'Give one line of names and one line of values',
    });
  }
  const [names, words] = [header, row].map(({ text }) =>
    text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((word) => word.replace(/^"(.*)"$/, '$1')),
  );
  if (names.length !== words.length) {
    throw new InputError({
      ...row.place,
      message: `there are ${words.length} values for ${names.length} names`,
      remedy: 'Give one for each, with a decimal point',
    });
  }

  const values = new Map<string, number>();
  const problems: Problem[] = [];
  names.forEach((field, column) => {
    const value = numberIn(words[column], {}, { ...row.place, field });
    const isCalled = (name?: string): boolean => name?.toLowerCase() === field.toLowerCase();
    const parameter = parameters.find(({ name, logName }) => isCalled(name) || isCalled(logName));
    const held = Object.entries(fixed).find(([name]) => isCalled(name))?.[1];
    const complain = (message: string, remedy: string, { place } = row): void =>
      void problems.push({ ...place, field, message, remedy });
    if (held !== undefined)
      return held === value ? undefined : complain(`its bounds fix it at ${held}`, `Give ${held}, or leave it out`);
    if (!parameter)
      return complain(
        'the model does not estimate this',
        suggest(
          field,
          parameters.map(({ name, logName }) => logName ?? name),
        ),
        header,
      );
    if (values.has(parameter.name)) return complain('it is listed twice', 'Keep one', header);
    const natural = isCalled(parameter.name) ? value : Math.exp(value);
    values.set(parameter.name, natural);
    // Casal2 writes six digits, which can round a value on a bound to just past it.
    const slack = 1e-4 * Math.abs(natural);
    if (natural + slack >= parameter.lower && natural - slack <= parameter.upper) return undefined;
    return complain(`${natural} lies outside its bounds`, `Give a value from ${parameter.lower} to ${parameter.upper}`);
  });
  const missing = parameters.filter(({ name }) => !values.has(name)).map(({ name, logName }) => logName ?? name);
  if (problems.length === 0 && missing.length > 0)
    problems.push({
      ...header.place,
      message: `there is no value for ${missing.slice(0, 5).join(', ')}${missing.length > 5 ? ` and ${missing.length - 5} more` : ''}`,
      remedy: 'Give one for every estimated parameter',
    });
  if (problems.length > 0) throw new InputError(problems);
  return Object.fromEntries(values);
}
