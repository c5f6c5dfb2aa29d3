// What a results folder keeps so that its study can be resumed, extended or merged.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../input/errors.js';
import type { Identity } from '../../study/set-up/identity.js';
import { FORMAT_VERSION, type Run } from '../../study/set-up/outline.js';
import { writeWhole } from '../output-folder.js';

export const CHECKPOINT = 'isobath-checkpoint';

/** study.json */
export interface StoredStudy extends Identity, Run {
  /** The replicates of the results in the folder, once there are any. */
  readonly published?: number;
  /** Whether those results lack some replicates. */
  readonly isPartial?: boolean;
  /** The SHA-256 and name of each version of a results file that isobath wrote. It replaces no other. */
  readonly written: readonly string[];
}

export function recordsFile(folder: string): string {
  return join(folder, CHECKPOINT, 'replicates.bin');
}

function studyFile(folder: string): string {
  return join(folder, CHECKPOINT, 'study.json');
}

/** Nothing if the folder holds no study. */
export function readStoredStudy(folder: string): StoredStudy | undefined {
  const file = studyFile(folder);
  if (!existsSync(file) && !existsSync(recordsFile(folder))) return undefined;
  const { format_version: format, checksum, study } = parsed(file);
  if (Number(format) > FORMAT_VERSION) {
    const message = `this study was saved in format ${Number(format)}, and this isobath reads up to ${FORMAT_VERSION}`;
    throw new InputError({ file, message, remedy: 'Install the latest isobath' });
  }
  if (study === undefined || checksum !== checksumOf(study)) {
    const remedy = 'Restore it from a copy, or run the study in another folder';
    throw new InputError({ file, message: 'this file is missing, damaged or edited', remedy });
  }
  return study;
}

/** A reader sees the old file or the new one, even after a power cut. */
export function writeStoredStudy(folder: string, study: StoredStudy): void {
  const file = studyFile(folder);
  const text = JSON.stringify({ format_version: FORMAT_VERSION, checksum: checksumOf(study), study });
  writeWhole(file, `${text}\n`, { flush: true });
}

/** Frees a folder that was set aside for a study, if nothing has been saved there and nobody is writing. */
export function forgetEmptyStudy(folder: string): void {
  const file = studyFile(folder);
  if (existsSync(file) && readdirSync(join(folder, CHECKPOINT)).length === 1) rmSync(file);
}

function parsed(file: string): { format_version?: unknown; checksum?: unknown; study?: StoredStudy } {
  try {
    return JSON.parse(readFileSync(file, 'utf8')) ?? {};
  } catch (error) {
    if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === 'ENOENT') return {};
    throw error;
  }
}

function checksumOf(study: StoredStudy): string {
  return createHash('sha256').update(JSON.stringify(study)).digest('hex');
}
