// What a workbook says of its sheets beyond their values, which the library that reads those does not tell.

export interface Address {
  /** Both are counted from 1. */
  readonly row: number;
  readonly column: number;
}

/** A cell whose value, as the library reads it, is not what the user sees. */
export interface MarkedCell extends Address {
  /** As in `B7`. */
  readonly name: string;
  /** A formula that was never worked out, a formula's error, or a number that is shown with extra zeros. */
  readonly kind: 'formula' | 'error' | 'padded';
  readonly shown: string;
}

export interface Marks {
  readonly isHidden: boolean;
  readonly hiddenRows: readonly number[];
  readonly merged: readonly { readonly name: string; readonly first: Address; readonly last: Address }[];
  readonly cells: readonly MarkedCell[];
}

const LETTERS = 26;
const TWO_DECIMALS = '2';
/** A cell's attributes and, if it holds only a formula and a value, those. */
const CELL =
  /<(?:\w+:)?c(\s[^<>]*)>\s*(<(?:\w+:)?f\b[^<>]*>(?:[^<]*<\/(?:\w+:)?f>)?\s*)?(?:<(?:\w+:)?v\b[^<>]*>([^<]*))?/g;

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}

/** Of a cell (`AB7`), or with column 0 of a row (`7`). */
export function addressOf(name = ''): Address {
  const [, letters, digits] = /^([A-Z]*)(\d+)$/.exec(name) ?? [];
  if (digits === undefined) throw new Error('a cell has no valid address');
  let column = 0;
  for (const letter of letters) column = column * LETTERS + letter.charCodeAt(0) - 'A'.charCodeAt(0) + 1;
  return { row: Number(digits), column };
}

/** For each tab, in the workbook's order. */
export function marksOf(parts: ReadonlyMap<string, Uint8Array>): Marks[] {
  const xmlOf = (name = ''): string =>
    new TextDecoder().decode(parts.get(name.startsWith('/') ? name.slice(1) : `xl/${name}`));
  const workbook = xmlOf('workbook.xml');
  const relations = elements(xmlOf('_rels/workbook.xml.rels'), 'Relationship');
  const targets = new Map(relations.map(({ Id, Target }) => [Id, Target]));
  const formats = paddedFormats(xmlOf(relations.find(({ Type }) => Type?.endsWith('/styles'))?.Target));
  const mustRecalculate = isTrue(elements(workbook, 'calcPr')[0]?.fullCalcOnLoad);
  const sheets = elements(workbook, 'sheet').filter(({ name }) => name);
  if (new Set(sheets.map(({ id }) => targets.get(id))).size < sheets.length) throw new Error('two sheets share a part');
  return sheets.map(({ id, state = 'visible' }) => {
    const xml = xmlOf(targets.get(id));
    return {
      isHidden: state !== 'visible',
      hiddenRows: (xml.includes('hidden') ? elements(xml, 'row') : []).flatMap(({ r, hidden }) =>
        isTrue(hidden) ? Number(r) : [],
      ),
      merged: elements(xml, 'mergeCell').map(({ ref = '' }) => {
        const [first, last = first] = ref.split(':').map((name) => addressOf(name));
        return { name: ref, first, last };
      }),
      cells: markedCells(xml, formats, mustRecalculate),
    };
  });
}

type Attributes = Readonly<Record<string, string | undefined>>;

function elements(xml: string, tag: string): Attributes[] {
  return Array.from(xml.matchAll(new RegExp(`<(?:\\w+:)?${tag}([\\s/](?:"[^"<]*"|[^"<>])*)>`, 'g')), ([, text]) =>
    attributesOf(text),
  );
}

function attributesOf(text: string): Attributes {
  const attributes: Record<string, string> = {};
  for (const [, name, double, single] of text.matchAll(/\s(?:\w+:)?(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g))
    attributes[name] = double ?? single;
  return attributes;
}

/** By the index of a style, any number format that only adds zeros, such as `00` or `0.00`. */
function paddedFormats(styles: string): (string | undefined)[] {
  const codes = new Map(elements(styles, 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  return elements(styles.split('cellXfs')[1] ?? '', 'xf')
    .map(({ numFmtId }) => codes.get(numFmtId) ?? (numFmtId === TWO_DECIMALS ? '0.00' : ''))
    .map((code) => (/^(0{2,20}|0\.00)$/.test(code) ? code : undefined));
}

function markedCells(xml: string, formats: readonly (string | undefined)[], mustRecalculate: boolean): MarkedCell[] {
  if (!/<(\w+:)?f\b|["']e["']/.test(xml) && !formats.some(Boolean)) return [];
  const marked: MarkedCell[] = [];
  // Programs that cannot calculate may store 0 for every formula, and ask the next one to work them out.
  const zeros: MarkedCell[] = [];
  let isCalculated = !mustRecalculate;
  for (const [, attributes, formula, value] of xml.matchAll(CELL)) {
    if (attributes.endsWith('/')) continue;
    const { r: name = '', t: type = 'n', s: style } = attributesOf(attributes);
    const as = (kind: MarkedCell['kind'], shown: string): MarkedCell => ({ ...addressOf(name), name, kind, shown });
    const stored = value?.trim();
    // A formula may rightly give empty text.
    if (formula && type !== 'inlineStr' && (type === 'str' ? stored === undefined : !stored))
      marked.push(as('formula', '='));
    else if (type === 'e') marked.push(as('error', stored || '#ERROR!'));
    else if (formula && stored === '0') zeros.push(as('formula', '='));
    else {
      isCalculated ||= formula !== undefined;
      const shown = type === 'n' && stored && padded(Number(stored), formats[Number(style)]);
      if (shown) marked.push(as('padded', shown));
    }
  }
  return isCalculated ? marked : marked.concat(zeros);
}

/** 1 as `01`, or 48.1 as `48.10`: the same number, but another name. */
function padded(value: number, format: string | undefined): string | undefined {
  if (format === undefined || !(value >= 0)) return undefined;
  const plain = String(value);
  if (format.includes('.')) return /\.\d$/.test(plain) ? `${plain}0` : undefined;
  return /^\d+$/.test(plain) && plain.length < format.length ? plain.padStart(format.length, '0') : undefined;
}
