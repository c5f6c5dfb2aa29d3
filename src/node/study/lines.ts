import { Tinypool } from 'tinypool';
import { linesByReplicate } from '../../report/bench/csv-files.js';
import { sumOver } from '../../statistics/vectors.js';
import type { Batch } from '../../study/run/batch.js';

/** The batch with its lines of replicates.csv, which spares the main thread the formatting. They pass uncopied. */
export function withLines(scenario: string, batch: Batch): Batch {
  const texts = linesByReplicate(scenario, batch);
  const bytes = Buffer.allocUnsafeSlow(sumOver(texts, (text) => Buffer.byteLength(text)));
  const starts = new Uint32Array(batch.count + 1);
  texts.forEach((text, index) => (starts[index + 1] = starts[index] + bytes.write(text, starts[index])));
  return Tinypool.move({
    [Tinypool.transferableSymbol]: [bytes.buffer, batch.values.buffer],
    [Tinypool.valueSymbol]: { ...batch, lines: { bytes, starts } },
  } as never) as never;
}
