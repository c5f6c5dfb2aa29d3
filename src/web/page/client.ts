// The page's end of the coordinating worker. Only replies about the latest run get through.
import type { Edits, FileName, PageBackend, Reply, Request } from '../messages.js';
import type { Source } from '../source.js';
import { spawn } from '../spawn.js';

interface Wish {
  readonly source: Source;
  readonly edits: Edits;
  readonly backend: PageBackend;
}

/** While a slider is dragged, runs start no more often than this, so that each has time to show something. */
const LEAST_GAP_MS = 90;
/** A worker that is too deep in an old run to hear of a new one within this time is replaced. */
const PATIENCE_MS = 3000;

export class Client {
  private worker!: Worker;
  private isListening = false;
  private sentSource?: Source;
  private id = 0;
  private lastSent = -Infinity;
  private sending?: ReturnType<typeof setTimeout>;
  private watchdog?: ReturnType<typeof setTimeout>;

  constructor(private readonly listener: (reply: Reply) => void) {
    this.startWorker();
  }

  run(wish: Wish): void {
    const wait = this.lastSent + LEAST_GAP_MS - performance.now();
    this.id++;
    clearTimeout(this.sending);
    if (wait > 0) this.sending = setTimeout(() => this.send(wish), wait);
    else this.send(wish);
  }

  save(name: FileName): void {
    this.post({ kind: 'file', name });
  }

  private send(wish: Wish): void {
    const source = wish.source === this.sentSource ? undefined : wish.source;
    this.post({ kind: 'run', id: this.id, ...wish, source });
    [this.sentSource, this.lastSent] = [wish.source, performance.now()];
    clearTimeout(this.watchdog);
    if (!this.isListening) return;
    this.watchdog = setTimeout(() => {
      this.worker.terminate();
      this.startWorker();
      this.send(wish);
    }, PATIENCE_MS);
  }

  private startWorker(): void {
    [this.worker, this.isListening, this.sentSource] = [spawn(WORKER_CODE, 'coordinator'), false, undefined];
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      this.isListening = true;
      if (data.id === this.id) clearTimeout(this.watchdog);
      if (data.id === this.id || data.kind === 'file') this.listener(data);
    };
    this.worker.onerror = ({ message = 'it could not start' }) =>
      this.listener({ kind: 'problem', id: this.id, message: `The page's worker failed: ${message}`, isOpen: false });
    this.post({ kind: 'start', code: WORKER_CODE });
  }

  private post(request: Request): void {
    this.worker.postMessage(request);
  }
}
