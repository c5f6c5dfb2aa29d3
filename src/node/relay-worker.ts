// The thread that minds another's outside programs. See external/relay.ts.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { BroadcastChannel, workerData } from 'node:worker_threads';
import { messageOf } from '../input/errors.js';
import type { Source } from '../methods/external/program.js';
import { END_CHANNEL, type Errand, type Outcome, type RelayData } from './external/relay.js';
import { Session } from './external/session.js';

/** A study with more programs than this ends the one that it has not used for longest. */
const MOST_SESSIONS = 16;

const { port, isDone, running }: RelayData = workerData;
const sessions = new Map<string, Session>();
let turn = Promise.resolve();

function isUnchanged({ path, digest }: Source): boolean {
  try {
    return createHash('sha256').update(readFileSync(path)).digest('hex') === digest;
  } catch {
    return false;
  }
}

async function serve({ launch, fields }: Errand): Promise<Outcome> {
  const key = JSON.stringify([launch.command, launch.folder, launch.sources]);
  let session = sessions.get(key);
  sessions.delete(key);
  if (!session) {
    const changed = launch.sources.find((source) => !isUnchanged(source));
    if (changed) return { fatal: `${changed.path} changed while the study was running. Put it back to resume.` };
    if (sessions.size >= MOST_SESSIONS) await end([...sessions.keys()][0]);
    session = new Session(launch, (change) => Atomics.add(running, 0, change));
  }
  const greeting = await session.greeting;
  const outcome = 'failure' in greeting || !fields ? greeting : await session.ask(fields, launch.timeoutSeconds);
  if ('failure' in outcome) await session.end('kill');
  else sessions.set(key, session);
  return outcome;
}

async function end(key: string): Promise<void> {
  const session = sessions.get(key);
  sessions.delete(key);
  await session?.end('close');
}

port.on('message', (errand: Errand) => {
  turn = turn.then(async () => {
    port.postMessage(await serve(errand).catch((error: unknown) => ({ fatal: messageOf(error) })));
    Atomics.store(isDone, 0, 1);
    Atomics.notify(isDone, 0);
  });
});

new BroadcastChannel(END_CHANNEL).onmessage = () => {
  turn = turn.then(async () => void (await Promise.all([...sessions.keys()].map(end))));
};
