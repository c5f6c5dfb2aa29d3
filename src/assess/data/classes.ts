// The length bins and the sexes that tables refer to.
import type { LengthBins } from '../../biology/length-bins.js';
import { type KeyPath, refuse } from '../../input/settings.js';
import { BadCell, type Column, text } from '../../input/table.js';
import type { DataSource } from './source.js';

/** The length bins, for the table at `path` that cannot do without them. */
export function requiredBins({ data, settings }: DataSource, path: KeyPath): LengthBins {
  const remedy = 'Add "length_bins: { edges_cm: [...] }" under "data"';
  const bins = data.length_bins ?? refuse(settings, ['data', ...path], 'this needs length bins', remedy);
  return { edgesCm: bins.edges_cm, plusGroup: bins.plus_group };
}

export function binCount({ edgesCm, plusGroup }: LengthBins): number {
  return plusGroup ? edgesCm.length : edgesCm.length - 1;
}

/** A bin holds its lower edge and not its upper one. Undefined for a length outside all bins. */
export function binOf(bins: LengthBins, lengthCm: number): number | undefined {
  const bin = bins.edgesCm.findLastIndex((edge) => edge <= lengthCm);
  return bin >= 0 && bin < binCount(bins) ? bin : undefined;
}

/** A sex, counted from 0. A table gives 1 or 2, or one of the names in `sexes` or its initial. */
export function sexColumn({ data: { sexes = [] } }: DataSource): Column<number> {
  const names = sexes.map((name) => name.toLowerCase());
  const remedy =
    sexes.length > 0
      ? `Use one of: ${sexes.join(', ')}`
      : 'Number the sexes 1 and 2, or name them in order under "data", as in "sexes: [male, female]"';
  const read = (cell: string | number): number | BadCell => {
    const written = String(cell).toLowerCase();
    if (names.includes(written)) return names.indexOf(written);
    if (written === '1' || written === '2') return Number(written) - 1;
    const begun = names.filter((name) => name.startsWith(written));
    if (begun.length === 1) return names.indexOf(begun[0]);
    return new BadCell(`${JSON.stringify(written.slice(0, 20))} is not a known sex`, remedy);
  };
  return { ...text(), wanted: 'a sex', reader: () => read };
}
