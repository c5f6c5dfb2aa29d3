// Casal2's files of parameters: a line of names, and under it a line of values for each set.
import type { Casal2Model } from '../casal2/read.js';
import type { Parameter, Transformation } from '../estimate/integrated/description.js';
import { restored, transformedNumber } from '../estimate/integrated/model/transformations.js';
import { InputError, type Problem } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { suggest } from '../input/nearest.js';
import { decodeText } from '../input/text.js';
import { clamp, toFigures } from '../statistics/scalars.js';

/** A model's parameters, and the headings of those that a file does not hold plainly under their own names. */
interface Layout {
  readonly description: { readonly parameters: readonly Parameter[] };
  readonly columns?: Casal2Model['columns'];
  readonly setting?: Casal2Model['setting'];
}

/** Sets of values, each in the order of the parameters: of `model` where the file sets more than is estimated. */
export type ParameterSets = readonly (readonly number[])[] & { readonly model?: Casal2Model };

/** A parameter as a file may hold it. */
interface Column {
  readonly parameter: Parameter;
  readonly heading: string;
  readonly transformation?: Transformation;
}

interface Line {
  readonly line: number;
  readonly text: string;
}

/** Casal2 prints six figures, so a value on a bound may be this share beyond it. */
const ROUNDING = 1e-4;
const MOST = { sets: 20_000, names: 10_000, suggestions: 50, named: 8 };
const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** What heads a part of Casal2's longer outputs, such as `* MPD` or `covariance_matrix:`. */
const SECTION = /^\*|:$/;
/** A spreadsheet's error, such as #N/A or #DIV/0!, is a bad value and no comment. */
const COMMENT = /^#(?!N\/A|[A-Z/0]+[!?])/;
const FORMAT = 'Write a line of names, and under it a line of values, with spaces between them';

/** Every value keeps all of its figures, so the file gives back the same fit. */
export function parameterFileText(layout: Layout, values: readonly number[]): string {
  const columns = usualColumns(layout);
  const cells = columns.map(({ transformation }, index) =>
    transformation ? transformedNumber(transformation, values[index]) : values[index],
  );
  return `${columns.map(({ heading }) => heading).join(' ')}\n${cells.join(' ')}\n`;
}

/** A parameter whose bounds meet may be left out of the file. */
export async function readParameterFile(files: Files, file: string, estimated: Layout): Promise<ParameterSets> {
  const [header, ...rows] = tableIn(decodeText(await files.read(file)));
  const refuse = (line: number | undefined, message: string, remedy: string): never => {
    throw new InputError({ file, line, message, remedy });
  };
  if (rows.length === 0) refuse(header?.line, 'there are no values of parameters here', FORMAT);
  if (rows.length > MOST.sets) refuse(rows[MOST.sets].line, `this is past the limit of ${MOST.sets} sets`, 'Thin them');
  const separator = separatorOf(header.text);
  const headings = cellsOf(header.text, separator);
  if (headings.length > MOST.names) refuse(header.line, `this is past the limit of ${MOST.names} names`, FORMAT);
  if (headings.every((heading) => NUMERAL.test(heading))) refuse(header.line, 'the names are missing', FORMAT);
  const table = rows.map(({ line, text }) => {
    const cells = cellsOf(text, separator);
    if (cells.length !== headings.length) {
      refuse(line, `there are ${cells.length} values for ${headings.length} names`, 'Give one value for each name');
    }
    return { line, cells };
  });
  const choices = choicesOf(estimated);
  const others = headings.flatMap((heading, at): [string, string[]][] =>
    choices.find(heading) ? [] : [[heading, table.map(({ cells }) => cells[at])]],
  );
  const model = others.length > 0 ? estimated.setting?.(new Map(others)) : undefined;
  const layout = model ?? estimated;
  const kept = [...headings.keys()].filter((at) => !model?.replaced.includes(headings[at]));
  const columns = columnsOf(
    kept.map((at) => headings[at]),
    layout,
    { file, line: header.line },
  );
  const sets = table.map(({ line, cells }) => {
    const problems: Problem[] = [];
    const values = new Map(
      columns.map((column, at) => [
        column.parameter,
        valueOf(cells[kept[at]], column, (message, remedy) =>
          problems.push({ file, line, field: headings[kept[at]], message, remedy }),
        ),
      ]),
    );
    if (problems.length > 0) throw new InputError(problems);
    return layout.description.parameters.map((parameter) => values.get(parameter) ?? parameter.lower);
  });
  return model ? Object.assign(sets, { model }) : sets;
}

/** The lines of the first table, without comments. */
function tableIn(text: string): Line[] {
  const lines = text
    .split(/\r\n?|\n/)
    .map((each, index) => ({ line: index + 1, text: each.trim() }))
    .filter(({ text }) => /[^\s,;"]/.test(text) && !COMMENT.test(text));
  const first = lines.findIndex(({ text }) => !SECTION.test(text));
  const end = lines.findIndex(({ text }, index) => index > first && SECTION.test(text));
  return first < 0 ? [] : lines.slice(first, end < 0 ? undefined : end);
}

/** A spreadsheet saves the file with commas or semicolons, which no name holds. */
function separatorOf(header: string): RegExp {
  return header.includes(';') ? /;/ : header.includes(',') ? /,/ : /\s+/;
}

function cellsOf(text: string, separator: RegExp): string[] {
  const cells = text.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** A name with nothing in it that would part or end a line of names, or that a spreadsheet would run. */
function asWritten(heading: string): string {
  return heading.replace(/[\s,;":\p{Cc}]|^[*#=+@-]/gu, '_');
}

function usualColumns({ description, columns }: Layout): Column[] {
  return description.parameters.map((parameter) => {
    const { heading = parameter.name, transformation } =
      columns?.find((each) => each.parameter === parameter.name) ?? {};
    return { parameter, heading: asWritten(heading), transformation };
  });
}

/** The headings that a file may have. A transformed parameter may also be given plainly, under its own name. */
function choicesOf(layout: Layout): { names: string[]; find(heading: string): Column | undefined } {
  const choices = [...usualColumns({ description: layout.description }), ...usualColumns(layout)];
  const exact = new Map(choices.map((choice) => [choice.heading, choice]));
  const anyCase = new Map(choices.map((choice) => [choice.heading.toLowerCase(), choice]));
  return {
    names: [...exact.keys()],
    find: (heading) => exact.get(asWritten(heading)) ?? anyCase.get(asWritten(heading).toLowerCase()),
  };
}

function columnsOf(headings: readonly string[], layout: Layout, place: Pick<Problem, 'file' | 'line'>): Column[] {
  const [usual, choices] = [usualColumns(layout), choicesOf(layout)];
  const columns = new Map<Parameter, Column>();
  const problems: Problem[] = [];
  for (const field of headings) {
    const column = choices.find(field);
    if (!column) {
      const canSuggest = problems.length < MOST.suggestions && usual.length > 0;
      const remedy = canSuggest ? suggest(asWritten(field), choices.names) : 'Remove it';
      problems.push({ ...place, field, message: 'the model estimates no parameter of this name', remedy });
    } else if (columns.has(column.parameter)) {
      problems.push({ ...place, field, message: 'this is given twice', remedy: 'Keep one' });
    } else columns.set(column.parameter, column);
  }
  const missing = usual
    .filter(({ parameter }) => parameter.lower < parameter.upper && !columns.has(parameter))
    .map(({ heading }) => heading);
  if (missing.length > 0) {
    const others = missing.length > MOST.named ? ` and ${missing.length - MOST.named} more` : '';
    const message = `there is no value for ${missing.slice(0, MOST.named).join(', ')}${others}`;
    const remedy = 'Give every estimated parameter; "assess --out" writes such a file as parameters.txt';
    problems.unshift({ ...place, message, remedy });
  }
  if (problems.length > 0) throw new InputError(problems);
  return [...columns.values()];
}

function valueOf(
  cell: string,
  { parameter: { lower, upper }, transformation }: Column,
  complain: (message: string, remedy: string) => void,
): number {
  const [least, most] = transformation
    ? [lower, upper].map((bound) => transformedNumber(transformation, bound)).sort((a, b) => a - b)
    : [lower, upper];
  // No comma is left in a cell unless something else parts the cells, so it can only be a decimal mark.
  const numeral = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell) ? cell : cell.replace(',', '.').replace('\u2212', '-');
  const written = NUMERAL.test(numeral) ? Number(numeral) : NaN;
  if (!Number.isFinite(written)) {
    complain(`"${cell.slice(0, 40)}" is not a number`, 'Give one with a decimal point and no thousands separator');
  } else if (written < least - ROUNDING * Math.abs(least) || written > most + ROUNDING * Math.abs(most)) {
    const range = [least, most].map((bound) => toFigures(bound, 6)).join(' to ');
    complain(`${cell} lies outside the bounds`, `Give a value from ${range}, or widen them`);
  }
  return clamp(transformation ? restored(transformation, written) : written, lower, upper);
}
