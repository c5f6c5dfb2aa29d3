// Results files are written aside and moved into place together, so that nobody reads half a study as a whole one.
import { type Hash, createHash } from 'node:crypto';
import {
  appendFileSync,
  createReadStream,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { dirname, extname, join } from 'node:path';

/** Text is written once this much of it is waiting. */
const BUFFER_CHARACTERS = 2 ** 18;

export class StagedFiles {
  private readonly files = new Map<string, { hash: Hash; waiting: string }>();

  constructor(private readonly stage: string) {
    this.discard();
  }

  append(name: string, text: string): void {
    const file = this.files.get(name) ?? { hash: createHash('sha256'), waiting: '' };
    this.files.set(name, file);
    file.waiting += text;
    if (file.waiting.length >= BUFFER_CHARACTERS) this.write(name, file);
  }

  /** Writes what is waiting, and gives each file's mark: its SHA-256 and its name. */
  finish(): string[] {
    return [...this.files].map(([name, file]) => {
      this.write(name, file);
      return `${file.hash.digest('hex')} ${name}`;
    });
  }

  /** A file in the way is replaced only if its mark is among `ours`. Gives the new names of any others. */
  async moveTo(folder: string, ours: readonly string[]): Promise<string[]> {
    const kept: string[] = [];
    for (const name of this.files.keys()) {
      const file = join(folder, name);
      const inTheWay = lstatSync(file, { throwIfNoEntry: false });
      if (inTheWay && !(inTheWay.isFile() && ours.includes(await markOf(folder, name)))) kept.push(moveAside(file));
      mkdirSync(dirname(file), { recursive: true });
      renameSync(join(this.stage, name), file);
    }
    return kept;
  }

  /** Removes the files of `subfolder` that an earlier run wrote and this one has no use for. */
  async removeOutdated(folder: string, subfolder: string, ours: readonly string[]): Promise<void> {
    if (!existsSync(join(folder, subfolder))) return;
    for (const entry of readdirSync(join(folder, subfolder), { withFileTypes: true })) {
      const name = `${subfolder}/${entry.name}`;
      if (entry.isFile() && !this.files.has(name) && ours.includes(await markOf(folder, name)))
        rmSync(join(folder, name));
    }
  }

  discard(): void {
    rmSync(this.stage, { recursive: true, force: true });
  }

  private write(name: string, file: { hash: Hash; waiting: string }): void {
    const bytes = Buffer.from(file.waiting);
    file.waiting = '';
    file.hash.update(bytes);
    mkdirSync(dirname(join(this.stage, name)), { recursive: true });
    appendFileSync(join(this.stage, name), bytes);
  }
}

/** `summary.csv` becomes `summary.kept-1.csv`. */
export function moveAside(file: string): string {
  const extension = extname(file);
  for (let copy = 1; ; copy++) {
    const name = `${file.slice(0, file.length - extension.length)}.kept-${copy}${extension}`;
    if (existsSync(name)) continue;
    renameSync(file, name);
    return name;
  }
}

async function markOf(folder: string, name: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(join(folder, name), { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return `${hash.digest('hex')} ${name}`;
}
