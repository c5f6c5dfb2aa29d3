// YAML reads 48.10 as the number 48.1, and 01 as 1. Where a name is meant, it must stay as it was typed.
import { type Document, visit } from 'yaml';

/** The settings that hold a name or a list of names. A test compares these with the schemas. */
const SETTINGS =
  'name label boxes closed_boxes junctions fisheries sex step selectivity_of q_of keep indices sexes source estimator quantity parameter profiles command';
/** The columns that do, in a table written as a list of rows. */
const COLUMNS = 'box box_name release_box recapture_box band fishery sex taxon species vessel haul';
const NAME_KEYS = new Set(`${SETTINGS} ${COLUMNS}`.split(' '));
/** Columns of an assessment's data that tell fish or hauls apart, such as `tag_code_1` and `recapture_no`. */
const IDENTIFIER = /^(tag|id)$|_(id|name|no|code|number)(_?\d)?$/;
/** Boxes in a movement matrix, but numbers elsewhere. */
const MATRIX_KEYS = ['from', 'to'];

/** A number that was not typed as JavaScript would write it. */
class Numeral {
  constructor(
    readonly number: number,
    readonly typed: string,
  ) {}
}

/** Makes every key text, and holds on to the spelling of each number until `withNamesAsTyped` knows what it is. */
export function keepSpellings(document: Document): void {
  visit(document, {
    Scalar(role, node) {
      const { value, source } = node;
      if (source === undefined || source === String(value)) return;
      if (role === 'key' && ['number', 'boolean'].includes(typeof value)) node.value = source;
      else if (typeof value === 'number') node.value = new Numeral(value, source);
    },
  });
}

/** The document's plain value, with text where a name stands and numbers elsewhere. */
export function withNamesAsTyped(value: unknown, keys: readonly string[] = []): unknown {
  if (value instanceof Numeral) return holdsName(keys) ? value.typed : value.number;
  if (Array.isArray(value)) return value.map((item) => withNamesAsTyped(item, keys));
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, withNamesAsTyped(inner, [...keys, key])]),
  );
}

/** A study's key may be dotted and indexed, as in `tagging.releases.boxes[2]`. */
export function holdsName(keys: readonly string[]): boolean {
  const steps = keys
    .join('.')
    .toLowerCase()
    .replace(/\[\d+\]/g, '')
    .split('.');
  const last = steps[steps.length - 1].trim();
  return (
    NAME_KEYS.has(last) ||
    (steps[0] === 'data' && IDENTIFIER.test(last)) ||
    (MATRIX_KEYS.includes(last) && steps.at(-2) === 'matrix')
  );
}
