// A scenario as one YAML file, with its tables written into it.
import { Document, isScalar, isSeq, visit } from 'yaml';
import type { Movement } from '../../habitat/movement.js';
import type { Files } from '../../input/files.js';
import { type KeyPath, type Settings, validate } from '../../input/settings.js';
import { TableReader, integer, number, tableAt, text } from '../../input/table.js';
import { readByYear, readYearlyAmounts } from '../../scenario/box-tables.js';
import { readArea } from '../../scenario/boxes.js';
import { CLOSURE_COLUMNS } from '../../scenario/closures.js';
import { readMatrix } from '../../scenario/matrix-table.js';
import { LINK_COLUMNS } from '../../scenario/network.js';
import type { Scenario } from '../../scenario/scenario.js';
import { scenarioSchema } from '../../scenario/schema.js';
import { isMapping } from '../../study/set-up/overlay.js';

/** The column of amounts in the table that each key may name. */
const BY_BOX = new Map<unknown, string>([
  ['effort', 'thousand_hooks'],
  ['catch_by_box', 'catch_t'],
  ['releases', 'tags'],
]);
const BY_YEAR = new Map<unknown, string>([
  ['catch_t', 'catch_t'],
  ['selectivity_shifts', 'shift_years'],
]);
/** Longer tables stay in their own files, to keep within the limit on the size of YAML. */
const MOST_ROWS = 15_000;

export async function standaloneYaml(given: Files, settings: Settings, scenario: Scenario): Promise<string> {
  const file = validate(settings, scenarioSchema);
  const files = TableReader.of(given, settings, file, []);
  const { years, boxes } = scenario;
  const reading = { files, settings, years, boxes, warnings: [] };
  const rowsAt = async (path: KeyPath, source: string): Promise<readonly object[] | undefined> => {
    const key = path.join('.');
    if (key === 'area.boxes') return (await readArea(files, settings, file, [])).written.rows;
    if (key === 'area.links') return (await tableAt(files, settings, path, source, LINK_COLUMNS)).rows;
    if (/^closures\.\d+\.table$/.test(key)) return (await tableAt(files, settings, path, source, CLOSURE_COLUMNS)).rows;
    if (/^movement\.(by_age\.\d+\.)?matrix$/.test(key))
      return matrixRows(scenario, await readMatrix(reading, path, source));
    if (!['fishing', 'tagging'].includes(String(path[0]))) return undefined;
    const [byBox, byYear] = [BY_BOX.get(path.at(-1)), BY_YEAR.get(path.at(-1))];
    if (byBox) {
      const pattern = byBox === 'tags' ? undefined : [file.fishing].flat()[Number(path[1]) || 0].pattern_year;
      const { totals } = await readYearlyAmounts(
        reading,
        path,
        source,
        [byBox, byBox === 'tags' ? integer() : number()],
        pattern,
      );
      return totals.map(({ year, box, amount }) => ({ year, box, [byBox]: amount }));
    }
    if (byYear) {
      const values = await readByYear(reading, path, source, [byYear, number()]);
      return years.map((year, index) => ({ year, [byYear]: values[index] }));
    }
    if (path.at(-1) === 'max_tags_per_box')
      return (await tableAt(files, settings, path, source, { box: text(), max_tags: number() })).rows;
    return path.at(-1) === 'weights'
      ? (await tableAt(files, settings, path, source, { box: text(), weight: number() })).rows
      : undefined;
  };
  const leftOut: string[] = [];
  const inlined = async (value: unknown, path: KeyPath): Promise<unknown> => {
    if (Array.isArray(value)) return Promise.all(value.map((item, index) => inlined(item, [...path, index])));
    if (isMapping(value)) {
      const entries = Object.entries(value).map(async ([key, inner]) => [key, await inlined(inner, [...path, key])]);
      return Object.fromEntries(await Promise.all(entries));
    }
    const rows = typeof value === 'string' && (await rowsAt(path, value));
    if (rows && rows.length <= MOST_ROWS) return rows.map((row) => ({ ...row, line: undefined }));
    if (rows) leftOut.push(JSON.stringify(value));
    return value;
  };

  const written = (await inlined(settings.value, [])) as object;
  // Tables that are written in have their own headings and one taxon.
  const choices = leftOut.length === 0 && { columns: undefined, taxon: undefined };
  const document = new Document({ name: scenario.name, ...written, ...choices });
  document.commentBefore = [
    ' Saved from the isobath page. Run it with `isobath bench`.',
    ...leftOut.map((path) => ` It needs the table ${path}, which is too long to be written into it.`),
  ].join('\n');
  // Each row of a table, and each short list, takes one line.
  visit(document, {
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
    Map: (_, map, parents) =>
      void (map.flow = isSeq(parents.at(-1)) && map.items.every(({ value }) => isScalar(value))),
  });
  return document.toString({ lineWidth: 0 });
}

function matrixRows({ boxes }: Scenario, matrix: Movement): object[] {
  return matrix.flatMap((row, from) =>
    row.flatMap((probability, to) =>
      probability > 0 ? { from: boxes[from].name, to: boxes[to].name, probability } : [],
    ),
  );
}
