// A folder of results, held by one writer.
import { appendFileSync, existsSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../input/errors.js';
import { printable } from '../../report/shared/text-table.js';
import { partsOf } from '../../study/run/batch.js';
import type { Archive, StudyBatch } from '../../study/run/resume.js';
import { type Identity, differencesFrom } from '../../study/set-up/identity.js';
import type { Outline, Run } from '../../study/set-up/outline.js';
import { free } from '../heap.js';
import { makeFolder, refuseToOverwrite } from '../output-folder.js';
import { writing } from '../write-error.js';
import { CHECKPOINT, type StoredStudy, readStoredStudy, recordsFile, writeStoredStudy } from './checkpoint.js';
import { type Lock, lockFolder } from './lock.js';
import { recordOf, scanRecords } from './records.js';
import { type AnyResults, resultsFilesOf } from './results-files.js';
import { StagedFiles, moveAside } from './staged-files.js';
import { partialMerge } from './way-out.js';

const [REPLICATES, MANIFEST, REPORT, CHARTS] = ['replicates.csv', 'manifest.json', 'report.html', 'charts'];
const ROWS_FORMATTED_AT_ONCE = 2000;

/** A study, whose backend may be left to the folder. */
export type Wanted = Omit<Identity, 'backend'> & { readonly backend?: string };
export type Notify = (message: string) => void;

/**
 * The study that the folder holds, if any. Refuses a folder where saving `wanted` would mix or lose results.
 * `whole` is the folder of the study, where this is one of its shards.
 */
export function checkFolder(path: string, wanted: Wanted, whole = path): StoredStudy | undefined {
  const stored = readStoredStudy(path);
  if (!stored) {
    const charts = statSync(join(path, CHARTS), { throwIfNoEntry: false })?.isFile() ? [CHARTS] : [];
    refuseToOverwrite(path, [REPLICATES, ...resultsFilesOf(wanted.outline).tableNames, MANIFEST, REPORT, ...charts]);
    return undefined;
  }
  const differences = differencesFrom({ ...wanted, backend: wanted.backend ?? stored.backend }, stored);
  if (differences.length > 0) {
    const resume =
      stored.version === wanted.version ? 'undo the change to resume' : `resume with isobath ${stored.version}`;
    const score = existsSync(recordsFile(path)) ? `. To score what it saved, run ${partialMerge(whole)}` : '';
    throw new InputError({
      file: path,
      message: printable(`this folder holds a different study, in which ${differences.join('; ')}`),
      remedy: `Choose another folder, or ${resume}${score}`,
    });
  }
  if (wanted.outline.replicates < (stored.published ?? 0)) {
    throw new InputError({
      file: path,
      message: `this folder holds the results of ${stored.published} replicates, which ${wanted.outline.replicates} would replace`,
      remedy: `Give --replicates ${stored.published} or more, or choose another folder`,
    });
  }
  return stored;
}

export class StudyFolder {
  readonly archive: Archive;
  private readonly staged: StagedFiles;
  private readonly files: ReturnType<typeof resultsFilesOf>;

  /** Close it when done. `silenceMs` is how long to listen for a writer on another machine. */
  static async open(path: string, wanted: Wanted, notify: Notify, silenceMs?: number): Promise<StudyFolder> {
    if (existsSync(path) && !statSync(path).isDirectory()) {
      throw new InputError({ file: path, message: 'this is a file, not a folder', remedy: 'Choose another name' });
    }
    checkFolder(path, wanted);
    makeFolder(join(path, CHECKPOINT));
    const lock = await lockFolder(join(path, CHECKPOINT), notify, silenceMs);
    try {
      return new StudyFolder(path, wanted.outline, checkFolder(path, wanted), lock, notify);
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  private constructor(
    readonly path: string,
    private readonly outline: Outline,
    private stored: StoredStudy | undefined,
    private readonly lock: Lock,
    private readonly notify: Notify,
  ) {
    const { archive, soundBytes, bytes } = scanRecords(recordsFile(path), outline);
    if (soundBytes < bytes) {
      notify(
        `The last ${bytes - soundBytes} bytes of the checkpoint are torn or damaged; those replicates count as not saved.`,
      );
      writing(recordsFile(path), () => truncateSync(recordsFile(path), soundBytes));
    }
    this.archive = archive;
    this.files = resultsFilesOf(outline);
    this.staged = new StagedFiles(path, join(path, CHECKPOINT, 'staged'));
    this.staged.append(REPLICATES, this.files.header);
  }

  /** How the saved replicates were run. The rest must share their backend. */
  get earlierRun(): Run | undefined {
    return this.stored;
  }

  /** Makes the folder this study's. */
  begin(run: Run): void {
    checkFolder(this.path, { ...run, outline: this.outline });
    const adapter = run.backend === 'webgpu' ? (run.adapter ?? this.stored?.adapter) : undefined;
    this.store({ written: [], ...this.stored, ...run, adapter, outline: this.outline });
  }

  /** The code of the report takes a while to load, which it can do while the threads work. */
  prepareReport(): void {
    if (!this.outline.shard) this.files.loadReport().catch(() => {});
  }

  add({ scenario, batch, isNew }: StudyBatch): void {
    this.lock.confirm();
    const records = recordsFile(this.path);
    if (isNew) {
      const record = recordOf(scenario, batch);
      writing(records, () => appendFileSync(records, record));
      free(record);
    }
    if (batch.lines) {
      const { bytes, starts } = batch.lines;
      this.staged.appendBytes(REPLICATES, bytes.subarray(starts[0], starts[batch.count]));
      if (starts[batch.count] === bytes.length) free(bytes);
      return;
    }
    for (const part of partsOf(batch, Math.ceil(ROWS_FORMATTED_AT_ONCE / (batch.series.length || 1)))) {
      this.staged.append(REPLICATES, this.files.lines(this.outline.scenarios[scenario].name, part));
    }
  }

  /** Puts the results in place, the manifest last. A shard gets no report, since it is only a part of the study. */
  async publish(results: AnyResults, reach: number): Promise<void> {
    const { stored, staged } = this;
    if (!stored) throw new Error('The study has not begun.');
    // The tables are put in place even if the report cannot be drawn, and an earlier report then goes.
    const report = this.outline.shard ? undefined : this.files.loadReport().then(({ draw }) => draw(results));
    const files = { ...this.files.tables(results), ...(await report?.catch(() => ({}))) };
    for (const [name, text] of Object.entries(files)) staged.append(name, text);
    staged.append(MANIFEST, `${JSON.stringify(results.manifest, null, 2)}\n`);
    const written = [...new Set([...stored.written, ...staged.finish()])];
    this.lock.confirm();
    this.store({ ...stored, written });
    for (const kept of await staged.publish(written)) {
      this.notify(`A file of yours was in the way, and is now ${kept}.`);
    }
    const isPartial = results.manifest.missing && true;
    this.store({ ...stored, written, published: isPartial ? reach : this.outline.replicates, isPartial });
    await report;
  }

  /** Frees the folder of a study that can never finish as it is written, for the corrected one. */
  abandon(): void {
    if (this.stored?.published) return;
    this.close();
    const checkpoint = join(this.path, CHECKPOINT);
    if (existsSync(recordsFile(this.path))) this.notify(`The replicates so far are in ${moveAside(checkpoint)}.`);
    else rmSync(checkpoint, { recursive: true });
  }

  close(): void {
    if (this.lock.isHeld()) this.staged.discard();
    this.lock.release();
  }

  private store(study: StoredStudy): void {
    writeStoredStudy(this.path, study);
    this.stored = study;
  }
}
