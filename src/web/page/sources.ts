// Where scenarios come from: the presets, the file named on the command line, and files that the user drops.
import { describeProblem } from '../../input/errors.js';
import { fileNameOf } from '../../input/files.js';
import { LIMITS } from '../../input/limits.js';
import { type Opening, type Source, isYaml } from '../source.js';
import { element } from './dom.js';

type Dropped = [path: string, file: File];

const MOST_FILES = 500;

export class Sources {
  private readonly menu = element<HTMLSelectElement>('scenario');
  private readonly yours = Object.assign(document.createElement('optgroup'), { label: 'Your files' });
  private readonly choices = new Map<HTMLOptionElement, () => Source>();
  /** All that has been dropped. It serves the user's scenarios as their folder would. */
  private readonly folder = new Map<string, Uint8Array>();
  current: Source;

  constructor(
    private readonly onChange: () => void,
    private readonly onProblem: (message: string) => void,
  ) {
    this.addPresets();
    const opening = element('opening').textContent?.trim();
    if (opening) this.addOpening(JSON.parse(opening));
    this.current = this.selected();
    this.menu.onchange = () => this.choose(this.selected());
    this.listenForFiles();
  }

  private selected(): Source {
    return (this.choices.get(this.menu.selectedOptions[0]) as () => Source)();
  }

  private choose(source: Source): void {
    this.current = source;
    this.onChange();
  }

  private addPresets(): void {
    const files = new Map(Object.entries(PRESETS.files).map(([path, text]) => [path, new TextEncoder().encode(text)]));
    for (const { label, scenarios } of PRESETS.groups) {
      const group = this.menu.appendChild(Object.assign(document.createElement('optgroup'), { label }));
      for (const { label, path } of scenarios) {
        this.choices.set(group.appendChild(new Option(label, path)), () => ({ path, files, dropped: new Map() }));
      }
    }
  }

  private addOpening({ path, files }: Opening): void {
    const decoded = (base64: string): Uint8Array => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
    const source = { path, files: new Map(files.map(([name, base64]) => [name, decoded(base64)])), dropped: new Map() };
    this.addYours(path, () => source);
  }

  /** Selects it, in place of any of the same path. */
  private addYours(path: string, source: () => Source): void {
    const value = `yours/${path}`;
    const option =
      [...this.yours.querySelectorAll('option')].find((one) => one.value === value) ?? new Option(path, value);
    this.choices.set(this.yours.appendChild(option), source);
    this.menu.prepend(this.yours);
    option.selected = true;
  }

  private listenForFiles(): void {
    const picker = element<HTMLInputElement>('files');
    element('open').onclick = () => picker.click();
    picker.onchange = () => {
      void this.take(Promise.resolve([...(picker.files ?? [])].map((file) => [file.name, file])));
      picker.value = '';
    };
    document.ondragover = (event) => {
      event.preventDefault();
      document.body.classList.toggle('dropping', event.dataTransfer?.types.includes('Files'));
    };
    document.ondragleave = ({ relatedTarget }) => relatedTarget || document.body.classList.remove('dropping');
    document.ondrop = (event) => {
      event.preventDefault();
      document.body.classList.remove('dropping');
      const items = [...(event.dataTransfer?.items ?? [])].map((item) => {
        const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
        return entry?.isDirectory ? filesIn(entry) : Promise.resolve<Dropped[]>(file ? [[file.name, file]] : []);
      });
      void this.take(Promise.all(items).then((lists) => lists.flat()));
    };
  }

  /** A scenario opens. Tables that come without one join the scenario on show, in place of any of their names. */
  private async take(listing: Promise<Dropped[]>): Promise<void> {
    let added: [string, Uint8Array][];
    try {
      added = await Promise.all((await listing).map(async ([path, file]) => [path, await bytesOf(path, file)]));
    } catch (error) {
      // A page that was opened from a disk may not look inside folders.
      const unreadable = 'The browser would not read that. Drop the files themselves, not their folder.';
      return this.onProblem(error instanceof DOMException ? unreadable : (error as Error).message);
    }
    if (added.length === 0) return;
    addTo(this.folder, added);
    const scenarios = added.map(([path]) => path).filter(isYaml);
    for (const path of scenarios.sort().reverse()) {
      this.addYours(path, () => ({ path, files: new Map(), dropped: new Map(this.folder) }));
    }
    if (scenarios.length > 0) this.choose(this.selected());
    else this.choose({ ...this.current, dropped: addTo(new Map(this.current.dropped), added) });
  }
}

/** A file takes the place of an earlier one of its name. */
function addTo(files: Map<string, Uint8Array>, added: readonly [string, Uint8Array][]): Map<string, Uint8Array> {
  const names = new Set(added.map(([path]) => fileNameOf(path)));
  for (const path of [...files.keys()]) if (names.has(fileNameOf(path))) files.delete(path);
  for (const [path, bytes] of added) files.set(path, bytes);
  return files;
}

async function bytesOf(path: string, file: File): Promise<Uint8Array> {
  if (file.size <= LIMITS.tableBytes) return new Uint8Array(await file.arrayBuffer());
  const message = `the file is larger than the limit of ${LIMITS.tableBytes / 2 ** 20} MB`;
  throw new Error(
    describeProblem({ file: path, message, remedy: 'Leave out the columns or rows that are not needed' }),
  );
}

/** The scenarios and tables in a folder, and in those within it. */
async function filesIn(entry: FileSystemEntry, found: Dropped[] = []): Promise<Dropped[]> {
  if (entry.isDirectory && !entry.name.startsWith('.')) {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    for (;;) {
      const children = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
      if (children.length === 0) break;
      for (const child of children) await filesIn(child, found);
    }
  } else if (/^[^.].*\.(ya?ml|csv|tsv|txt|xls[xm])$/i.test(entry.name)) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    found.push([entry.fullPath.slice(1), file]);
    if (found.length > MOST_FILES) throw new Error(`That folder holds over ${MOST_FILES} files. Drop a smaller one.`);
  }
  return found;
}
