import type { ModelAndData, Transformation } from '../estimate/integrated/description.js';
import { excessOf } from '../estimate/integrated/size.js';
import { InputError, type Problem, describeProblem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { Configuration, type Ignored } from './configuration.js';
import type { Block } from './syntax/block.js';
import { type Line, readLines } from './syntax/lines.js';
import { parseBlocks } from './syntax/parse.js';
import { canonical, stemOf } from './translate/addresses.js';
import { translate } from './translate/translate.js';

export interface Casal2Model extends ModelAndData {
  /** Blocks that take no part in the model, each with its name as `field`. */
  readonly ignored: readonly Ignored[];
  /** How Casal2's parameter files head each parameter, and what function of it they hold. */
  readonly columns: readonly Column[];
  /**
   * The model with numbers that it does not estimate set from outside, as by Casal2's `-I`. `given` has the values of
   * each in turn, by its address. They become parameters, apart from the `replaced`, whose one value is now the model's.
   */
  readonly setting: (given: Given) => Casal2Model & { readonly replaced: readonly string[] };
}

interface Column {
  readonly heading: string;
  readonly parameter: string;
  readonly transformation?: Transformation;
}

type Given = ReadonlyMap<string, readonly string[]>;

/** A Casal2 configuration as our model and its observations, or an InputError that lists all that stands in the way. */
export async function readCasal2(files: Files, path: string, warnings: Problem[] = []): Promise<Casal2Model> {
  const lines = await readLines(files, path, warnings);
  const setting: Casal2Model['setting'] = (given) => {
    const freed = [...given.keys()];
    const { parameters } = modelOf(lines, path, { freed }).description;
    const others = [...given].filter(
      ([address, values]) => new Set(values).size === 1 && !parameters.some(({ name }) => name === canonical(address)),
    );
    const replaced: string[] = [];
    const replace = (block: Block): void => {
      for (const [key, { words, place }] of block.entries) {
        const [address, [value] = []] = others.find(([each]) => canonical(each) === stemOf(block, key)) ?? [];
        if (!address || value === undefined || words.length > 1 || Number.isNaN(Number(words[0]))) continue;
        block.entries.set(key, { words: [value], place });
        replaced.push(address);
      }
    };
    return { ...modelOf(lines, path, { freed, replace }), setting, replaced };
  };
  return { ...modelOf(lines, path, { warnings }), setting };
}

interface Reading {
  readonly warnings?: Problem[];
  /** The addresses of numbers to treat as parameters. */
  readonly freed?: readonly string[];
  readonly replace?: (block: Block) => void;
}

function modelOf(
  lines: readonly Line[],
  path: string,
  { warnings, freed = [], replace }: Reading,
): Omit<Casal2Model, 'setting'> {
  const layout: Problem[] = [];
  const blocks = parseBlocks(lines, layout);
  if (replace) blocks.forEach(replace);
  const config = new Configuration(blocks, path);
  for (const problem of layout) config.problems.push(problem);
  const model = config.attempt(() => translate(config, new Set(freed.map(canonical))));
  if (model && config.problems.length === 0) {
    const { description, observations, headings } = model;
    const excess = excessOf(description, observations);
    if (excess) throw new InputError({ file: path, ...excess });
    const columns = description.parameters.map(({ name }) => ({
      heading: name,
      parameter: name,
      ...headings.get(name),
    }));
    warnings?.push(...distinctOf(config.warnings));
    return { description, observations, ignored: config.ignored, columns };
  }

  const order = [...new Set(lines.map(({ place }) => place.file))];
  throw new InputError(
    distinctOf(config.problems).sort(
      (a, b) => order.indexOf(a.file) - order.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0),
    ),
  );
}

function distinctOf(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [describeProblem(problem), problem])).values()];
}
