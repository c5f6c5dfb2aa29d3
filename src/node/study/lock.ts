// One writer for a folder, on one machine or on several that share a disk.
// Each would-be writer leaves a claim, and goes on only if no other claim is alive. So two can never both go on.
import { createHash, randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readdirSync,
  readlinkSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../input/errors.js';
import { writing } from '../write-error.js';

const HEARTBEAT_MS = 1000;
/** A claim from another machine is dead once it has been silent this long. */
const SILENCE_MS = 20_000;
/** Machines' clocks may differ, so a claim's age settles the matter only when it is this great. */
const LONG_DEAD_MS = 900_000;
const ATTEMPTS = 3;
const CLAIM = /^writer-(?<machine>\w+)-(?<pid>\d+)-(?<birth>\d+)-\w+$/;

export interface Lock {
  /** Throws if another writer has taken this one for dead. */
  confirm(): void;
  isHeld(): boolean;
  release(): void;
}

export async function lockFolder(
  folder: string,
  notify: (message: string) => void,
  silenceMs = SILENCE_MS,
): Promise<Lock> {
  const name = ['writer', thisMachine(), process.pid, birthOf(process.pid), randomUUID().slice(0, 8)].join('-');
  for (let attempt = 1; ; attempt++) {
    const lock = claim(join(folder, name));
    const rivals = readdirSync(folder).filter((other) => other !== name && CLAIM.test(other));
    const alive = await Promise.all(rivals.map((rival) => isAlive(folder, rival, notify, silenceMs)));
    const rival = rivals.find((_, index) => alive[index]);
    if (rival === undefined) {
      for (const dead of rivals) rmSync(join(folder, dead), { force: true });
      return lock;
    }
    lock.release();
    if (attempt === ATTEMPTS) {
      const { machine, pid } = CLAIM.exec(rival)?.groups ?? {};
      throw new InputError({
        file: folder,
        message: `another isobath is writing here (process ${pid}${machine === thisMachine() ? '' : ' on another machine'})`,
        remedy: `Wait for it, stop it, or choose another folder. If that process is not isobath, delete ${rival}`,
      });
    }
    // Two that start together both give way, and then try again at different times.
    await sleep(100 * Math.random());
  }
}

function claim(file: string): Lock {
  writing(dirname(file), () => writeFileSync(file, ''));
  let lastBeat = performance.now();
  const beat = (): boolean => {
    const touched = attempted(() => (utimesSync(file, new Date(), new Date()), true)) ?? false;
    if (touched) lastBeat = performance.now();
    return touched;
  };
  const timer = setInterval(beat, HEARTBEAT_MS).unref();
  return {
    confirm() {
      if (performance.now() - lastBeat < 2 * HEARTBEAT_MS || beat()) return;
      throw new Error(`This run has stopped, since its claim ${file} is gone: another may have taken the folder over.`);
    },
    isHeld: () => existsSync(file),
    release() {
      clearInterval(timer);
      rmSync(file, { force: true });
    },
  };
}

async function isAlive(
  folder: string,
  name: string,
  notify: (message: string) => void,
  silenceMs: number,
): Promise<boolean> {
  const { machine, pid, birth } = CLAIM.exec(name)?.groups ?? {};
  if (machine === thisMachine()) return [0, Number(birth)].includes(birthOf(Number(pid)));

  const lastBeat = (): number | undefined => attempted(() => timeChanged(join(folder, name)));
  const seen = lastBeat();
  if (seen === undefined || Date.now() - seen > LONG_DEAD_MS) return false;
  notify(
    `Waiting up to ${Math.ceil(silenceMs / 1000)} s to see whether another machine is still writing to ${folder}.`,
  );
  for (const end = performance.now() + silenceMs; performance.now() < end;) {
    await sleep(HEARTBEAT_MS / 4);
    const latest = lastBeat();
    if (latest !== seen) return latest !== undefined;
  }
  return false;
}

/** A network disk answers from its cache unless the file is opened. */
function timeChanged(file: string): number {
  const descriptor = openSync(file, 'r');
  try {
    return fstatSync(descriptor).mtimeMs;
  } finally {
    closeSync(descriptor);
  }
}

/** The same wherever process ids mean the same. */
function thisMachine(): string {
  const namespace = attempted(() => readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 12);
}

/** When a process began, which tells it from a later one with its id: 0 where the system does not say, NaN if it is dead. */
function birthOf(pid: number): number {
  const [STATE, START_TIME] = [0, 19];
  const fields = attempted(() => readFileSync(`/proc/${pid}/stat`, 'utf8'))
    ?.replace(/^.*\) /s, '')
    .split(' ');
  if (fields) return fields[STATE] === 'Z' ? NaN : Number(fields[START_TIME]);
  try {
    process.kill(pid, 0);
    return 0;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM' ? 0 : NaN;
  }
}

function attempted<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
