import { codePageDoubt } from './code-page.js';
import type { Problem } from './errors.js';

/** What Windows-1252 has at 0x80 to 0x9F. Some releases of Node decode these bytes as Latin-1, so we map them here. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const FIRST_NON_ASCII = 0x80;
const CHUNK_BYTES = 8192;

/** A text file's characters, whether it was saved as UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return unicodeOf(bytes) ?? decodeMixed(bytes);
}

/** As `decodeText`, with a warning where the file's code page is a guess that could have garbled it. */
export function decodeFile(bytes: Uint8Array, file: string): { text: string; readWarnings: Problem[] } {
  const unicode = unicodeOf(bytes);
  const text = unicode ?? decodeMixed(bytes);
  const warning = unicode === undefined && codePageDoubt(text, file);
  return { text, readWarnings: warning ? [warning] : [] };
}

function unicodeOf(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder('utf-16be').decode(bytes);
  }
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Windows-1252, except where bytes form UTF-8, as in a file that was edited on two systems. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const chunks: string[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    chunks.push(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + CHUNK_BYTES)));
  }
  return chunks.join('').replace(/[\x80-\xff]{1,4096}/g, (run, offset: number) => {
    const text = utf8.decode(bytes.subarray(offset, offset + run.length));
    if (!text.includes('\ufffd')) return text;
    return run.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - FIRST_NON_ASCII]);
  });
}
