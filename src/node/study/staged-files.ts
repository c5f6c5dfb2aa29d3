// Results files are written aside and moved into place together, so that nobody reads half a study as a whole one.
import { type Hash, createHash } from 'node:crypto';
import { appendFileSync, createReadStream, existsSync, lstatSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { allOrNothing } from '../all-or-nothing.js';
import { writeError, writing } from '../write-error.js';

/** Text is written once this much of it is waiting. */
const BUFFER_CHARACTERS = 2 ** 18;

export class StagedFiles {
  private readonly files = new Map<string, { hash: Hash; waiting: string }>();

  /** The files are for `folder`, and wait in `stage`, which must be on the same disk. */
  constructor(
    private readonly folder: string,
    private readonly stage: string,
  ) {
    this.discard();
  }

  append(name: string, text: string): void {
    const file = this.files.get(name) ?? { hash: createHash('sha256'), waiting: '' };
    this.files.set(name, file);
    file.waiting += text;
    if (file.waiting.length >= BUFFER_CHARACTERS) this.write(name, file);
  }

  /** For a file that has begun. The bytes are written at once. */
  appendBytes(name: string, bytes: Uint8Array): void {
    const file = this.files.get(name);
    if (!file) throw new Error(`${name} has not begun.`);
    if (file.waiting) this.write(name, file);
    file.hash.update(bytes);
    writing(join(this.folder, name), () => appendFileSync(join(this.stage, name), bytes));
  }

  /** Writes what is waiting, and gives each file's mark: its SHA-256 and its name. */
  finish(): string[] {
    return [...this.files].map(([name, file]) => {
      this.write(name, file);
      return `${file.hash.digest('hex')} ${name}`;
    });
  }

  /**
   * Puts all the files in place, or leaves the folder as it was. The old ones go before any new one comes, so that even
   * a kill leaves no mixture; the last one staged is the first to go and the last to come.
   *
   * A file in the way is replaced only if its mark is among `ours`, and this gives the new names of any others. Our
   * files go even if nothing takes their place.
   */
  async publish(ours: readonly string[]): Promise<string[]> {
    const { folder, stage } = this;
    const old: { file: string; isOurs: boolean }[] = [];
    for (const name of new Set([...[...this.files.keys()].reverse(), ...ours.map(nameIn)])) {
      const file = join(folder, name);
      const found = lstatSync(file, { throwIfNoEntry: false });
      const isOurs = found?.isFile() === true && ours.includes(await markOf(folder, name));
      if (isOurs || (found && this.files.has(name))) old.push({ file, isOurs });
    }
    // Renaming a file to itself fails if another program holds it, and changes nothing.
    for (const { file } of old) writing(file, () => renameSync(file, file));

    return allOrNothing((undo) => {
      const kept = old.flatMap(({ file, isOurs }, index) => {
        const aside = isOurs ? join(stage, `replaced-${index}`) : keptName(file);
        writing(file, () => renameSync(file, aside));
        undo(() => renameSync(aside, file));
        return isOurs ? [] : aside;
      });
      for (const name of this.files.keys()) {
        const file = join(folder, name);
        writing(file, () => {
          mkdirSync(dirname(file), { recursive: true });
          renameSync(join(stage, name), file);
        });
        undo(() => rmSync(file));
      }
      return kept;
    });
  }

  discard(): void {
    rmSync(this.stage, { recursive: true, force: true });
  }

  private write(name: string, file: { hash: Hash; waiting: string }): void {
    const bytes = Buffer.from(file.waiting);
    file.waiting = '';
    file.hash.update(bytes);
    writing(join(this.folder, name), () => {
      mkdirSync(dirname(join(this.stage, name)), { recursive: true });
      appendFileSync(join(this.stage, name), bytes);
    });
  }
}

/** Gives the file's new name. */
export function moveAside(file: string): string {
  const name = keptName(file);
  writing(file, () => renameSync(file, name));
  return name;
}

/** `summary.csv` becomes `summary.kept-1.csv`. */
function keptName(file: string): string {
  const extension = extname(file);
  for (let copy = 1; ; copy++) {
    const name = `${file.slice(0, file.length - extension.length)}.kept-${copy}${extension}`;
    if (!existsSync(name)) return name;
  }
}

function nameIn(mark: string): string {
  return mark.slice(mark.indexOf(' ') + 1);
}

async function markOf(folder: string, name: string): Promise<string> {
  const file = join(folder, name);
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  } catch (error) {
    throw writeError(file, error);
  }
  return `${hash.digest('hex')} ${name}`;
}
