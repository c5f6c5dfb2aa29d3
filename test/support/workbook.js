import { strToU8, zipSync } from 'fflate';

const SPREADSHEET = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
/** A spreadsheet counts days from here. */
const EPOCH = Date.UTC(1899, 11, 30);

function cellXml(value, address) {
  if (value === null) return '';
  if (value instanceof Date) return `<c r="${address}" s="1"><v>${(value - EPOCH) / 86_400_000}</v></c>`;
  if (typeof value === 'object') return `<c r="${address}" ${value.attributes ?? ''}>${value.xml}</c>`;
  if (typeof value === 'number') return `<c r="${address}"><v>${value}</v></c>`;
  return `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
}

function rowXml(cells, index) {
  const address = (column) => String.fromCharCode(65 + column) + (index + 1);
  return `<row r="${index + 1}">${cells.map((value, column) => cellXml(value, address(column))).join('')}</row>`;
}

/**
 * An xlsx file. Each sheet is a list of rows, or the XML of its rows. `edits` changes the XML of parts, by their paths.
 * Style 1 is a date, 2 is `0.00` and 3 is `00`.
 */
export function workbook(sheets, edits = {}) {
  const names = Object.keys(sheets);
  const each = (xmlOf) => names.map((name, index) => xmlOf(name, index + 1)).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONSHIPS}"><sheets>${each(
      (name, id) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`,
    )}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(
      (_, id) => `<Relationship Id="rId${id}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/sheet${id}.xml"/>`,
    )}<Relationship Id="styles" Type="${RELATIONSHIPS}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="2"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, index) => {
    const xml = typeof rows === 'string' ? rows : rows.map(rowXml).join('');
    parts[`xl/worksheets/sheet${index + 1}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  });
  const entries = Object.entries(parts).map(([name, xml]) => [name, strToU8(edits[name]?.(xml) ?? xml)]);
  return zipSync(Object.fromEntries(entries), { mtime: new Date(2020, 0, 1) });
}
