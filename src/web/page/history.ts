import type { Edits } from '../messages.js';

/** `continues` says that the change is part of the same stroke or drag as the last. */
export type Edit = (change: Edits, continues?: boolean) => void;

/** The user's edits, and what they were before each stroke, drag or choice. */
export class History {
  edits: Edits = {};
  private readonly earlier: Edits[] = [];

  go(edits: Edits, continues = false): void {
    if (!continues) this.earlier.push(this.edits);
    this.edits = edits;
  }

  /** Returns to `edits`, which were once the current ones, and forgets any steps since. */
  retract(edits: Edits): void {
    const step = this.earlier.lastIndexOf(edits);
    if (step >= 0) this.earlier.length = step + 1;
    this.edits = edits;
  }

  get canUndo(): boolean {
    return this.lastOther >= 0;
  }

  /** Whether there was anything to undo. */
  undo(): boolean {
    if (!this.canUndo) return false;
    [this.edits] = this.earlier.splice(this.lastOther);
    return true;
  }

  private get lastOther(): number {
    return this.earlier.findLastIndex((each) => !isSame(each, this.edits));
  }
}

export function isSame(a: Edits, b: Edits): boolean {
  const keys = Object.keys({ ...a, ...b }) as (keyof Edits)[];
  return keys.every((key) => String(a[key]) === String(b[key]));
}
