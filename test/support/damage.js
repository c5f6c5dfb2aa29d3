import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/input/errors.js';

const SPLINTERS = [...'",;\t\n\r .-#:[]{}&*!|>%\'0123456789e', 'NA', '1e999', '\0', '\ufeff', 'é', '<<: ', '- ', '? '];

/** `sound` with a few pieces cut out, repeated or put in, as bytes. */
export function damaged(sound) {
  const bytesOf = (content) => [...(typeof content === 'string' ? new TextEncoder().encode(content) : content)];
  const original = bytesOf(sound);
  const position = fc.nat(original.length);
  const insertion = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom('', ...SPLINTERS).map(bytesOf) },
    fc.array(fc.nat(255), { maxLength: 3 }),
    fc.tuple(position, fc.nat(30)).map(([start, length]) => original.slice(start, start + length)),
  );
  const edit = fc.tuple(fc.noBias(position), fc.constantFrom(0, 0, 1, 1, 2, 12, 1000), insertion);
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const bytes = edits.reduce((text, [at, cut, added]) => text.toSpliced(at, cut, ...added), original);
    return Uint8Array.from(bytes);
  });
}

/** The result of `read`, or undefined where it refuses with a file, a cause and a remedy. Anything else fails. */
export async function resultOrRefusal(read) {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { file, message, remedy } of error.problems) expect(file && message && remedy).toBeTruthy();
    return undefined;
  }
}
