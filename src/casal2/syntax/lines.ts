// From a configuration file and those that it includes to lines of words, each with its place.
import { InputError, type Place, type Problem } from '../../input/errors.js';
import type { Files } from '../../input/files.js';
import { decodeFile } from '../../input/text.js';

export const CASAL2_LIMITS = { bytes: 16 * 2 ** 20, files: 500, valuesInLine: 20_000, categories: 1000 } as const;

export interface Line {
  readonly words: readonly string[];
  readonly place: Place;
}

/** Warnings about how a file was read are added to `warnings`. */
export async function readLines(files: Files, path: string, warnings: Problem[] = []): Promise<Line[]> {
  const lines: Line[] = [];
  const used = { bytes: 0, files: 0 };

  async function read(file: string, within: readonly string[], from?: Place): Promise<void> {
    const refuse = (message: string, remedy: string): never => {
      throw new InputError({ ...(from ?? { file }), message, remedy });
    };
    if (within.includes(file)) refuse(`${file} includes itself`, 'Remove this !include');
    if (++used.files > CASAL2_LIMITS.files)
      refuse(`this is past the limit of ${CASAL2_LIMITS.files} included files`, 'Join some of them');
    const bytes = await files.read(file).catch((error: unknown) => {
      if (!from || !(error instanceof InputError)) throw error;
      return refuse(`${file} cannot be included: ${error.problems[0].message}`, error.problems[0].remedy);
    });
    if ((used.bytes += bytes.length) > CASAL2_LIMITS.bytes) {
      refuse(
        `the configuration is past the limit of ${CASAL2_LIMITS.bytes / 2 ** 20} MB`,
        'Check that these are the right files',
      );
    }
    for (const { text, place } of withoutComments(textOf(bytes, file, warnings), file)) {
      const include = /^!include\b\s*(.*)$/i.exec(text);
      if (!include) lines.push({ words: wordsOf(text), place });
      // As in Casal2, every include is relative to the main file.
      else
        await read(
          files.resolve(path, include[1].replace(/^["'“]|["'”]$/g, '').replaceAll('\\', '/')),
          [...within, file],
          place,
        );
    }
  }
  await read(path, []);
  return lines;
}

function textOf(bytes: Uint8Array, file: string, warnings: Problem[]): string {
  const { text, readWarnings } = decodeFile(bytes, file);
  warnings.push(...readWarnings);
  if (text.includes('\0'))
    throw new InputError({
      file,
      message: 'this is not a text file',
      remedy: 'Check that it is the right file, and save it as plain text',
    });
  // Old DOS editors end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

/** The lines that hold anything outside `#` and C-style comments. */
function withoutComments(text: string, file: string): { text: string; place: Place }[] {
  const lines: { text: string; place: Place }[] = [];
  let opened: Place | undefined;
  text.split(/\r*\n|\r/).forEach((whole, index) => {
    const place = { file, line: index + 1 };
    let kept = '';
    for (const piece of whole.split(/(\/\*|\*\/|#)/)) {
      if (opened) opened = piece === '*/' ? undefined : opened;
      else if (piece === '#') break;
      else if (piece === '/*') [opened, kept] = [place, `${kept} `];
      else kept += piece;
    }
    if (kept.trim()) lines.push({ text: kept.trim(), place });
  });
  if (opened) throw new InputError({ ...opened, message: 'this comment never ends', remedy: 'Close it with */' });
  return lines;
}

/** Spaces beside the signs of the shorthand do not part words, but those after the closing `+` of `*+` or `sex=male+` do. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  let isOpen = false;
  const [first, ...rest] = text.split(/\s+/);
  // A repeat may be spaced, as in `1 * 55`. After `.`, `=` or `+`, or at the start, a star stands for categories.
  const values = rest.join(' ').replace(/(?<=[^ .=+,]) ?\* ?(?=\d+(?:[ ,]|$))/g, '*');
  for (const piece of [first, ...(values ? values.split(' ') : [])]) {
    if (words.length > 0 && (isOpen || /^([,:=]|\+(?![\d.]))/.test(piece))) words[words.length - 1] += piece;
    else words.push(piece);
    isOpen = /[,:=+]$/.test(piece) && !/[*=][^+]*\+$/.test(piece.slice(-200));
  }
  return words;
}
