import type { ModelAndData } from '../estimate/integrated/description.js';
import { excessOf } from '../estimate/integrated/size.js';
import { InputError, type Problem, describeProblem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { Configuration, type Ignored } from './configuration.js';
import { readLines } from './syntax/lines.js';
import { parseBlocks } from './syntax/parse.js';
import { translate } from './translate/translate.js';

export interface Casal2Model extends ModelAndData {
  /** Blocks that take no part in the model, each with its name as `field`. */
  readonly ignored: readonly Ignored[];
  /** How Casal2's parameter files head each parameter, and whether they hold its logarithm. */
  readonly columns: readonly { readonly heading: string; readonly parameter: string; readonly isLog: boolean }[];
}

/** A Casal2 configuration as our model and its observations, or an InputError that lists all that stands in the way. */
export async function readCasal2(files: Files, path: string, warnings?: Problem[]): Promise<Casal2Model> {
  const lines = await readLines(files, path, warnings);
  const config = new Configuration(parseBlocks(lines), path);
  const model = config.attempt(() => translate(config));
  if (model && config.problems.length === 0) {
    const { description, observations, logNames } = model;
    const excess = excessOf(description, observations);
    if (excess) throw new InputError({ file: path, ...excess });
    const columns = description.parameters.map(({ name }) => ({
      heading: logNames.get(name) ?? name,
      parameter: name,
      isLog: logNames.has(name),
    }));
    return { description, observations, ignored: config.ignored, columns };
  }

  const order = [...new Set(lines.map(({ place }) => place.file))];
  const distinct = [...new Map(config.problems.map((problem) => [describeProblem(problem), problem])).values()];
  throw new InputError(
    distinct.sort((a, b) => order.indexOf(a.file) - order.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0)),
  );
}
