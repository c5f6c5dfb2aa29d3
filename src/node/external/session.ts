// One process of an outside program: its greeting, and then one reply to each request.
import { type ChildProcess, spawn } from 'node:child_process';
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Launch } from '../../methods/external/program.js';
import { packageFile } from '../disk.js';
import type { Order } from '../keeper-worker.js';
import { VERSION } from '../version.js';
import { PROTOCOL, failure, objectIn } from './messages.js';
import type { Outcome } from './relay.js';

type Heard = Exclude<Outcome, { fatal: string }>;

const LEAST_SECONDS_TO_START = 30;
const LONGEST_LINE = 2 ** 24;
const LAST_WORDS_KEPT = 220;
/** For the streams of a program that has ended, which a process that it left behind may hold open. */
const MOST_MS_TO_DRAIN = 500;

export class Session {
  readonly greeting: Promise<Heard>;
  private readonly keeper: ChildProcess;
  private readonly ended: Promise<void>;
  private ending?: string;
  private unread = '';
  /** The end of what it wrote to stderr since the last request. */
  private lastWords = '';
  private skipsOtherLines = true;
  private id = 0;
  private onNews = (): void => {};

  constructor({ command, folder, timeoutSeconds }: Launch, count: (change: 1 | -1) => void) {
    const keeper = spawn(process.execPath, [packageFile('dist/keeper-worker.js'), folder, ...command], {
      stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
      detached: true,
      windowsHide: true,
    });
    this.keeper = keeper;
    count(1);
    let ending = 'it could not be started';
    keeper.on('message', (said: string) => (ending = said));
    // A write to a program that has ended fails, and the ending says why.
    keeper.stdin?.on('error', () => {});
    keeper.stdout?.setEncoding('utf8').on('data', (text: string) => {
      if (this.unread.length <= LONGEST_LINE) this.unread += text;
      if (text.includes('\n') || this.unread.length > LONGEST_LINE) this.onNews();
    });
    keeper.stderr?.setEncoding('utf8').on('data', (text: string) => this.log(text));
    this.ended = new Promise<void>((resolve) => {
      keeper.on('error', () => resolve()).on('close', () => resolve());
      keeper.on('exit', () => sleep(MOST_MS_TO_DRAIN).then(resolve));
    }).then(() => {
      count(-1);
      this.ending = ending;
      this.onNews();
    });
    this.greeting = this.greet(Math.max(timeoutSeconds, LEAST_SECONDS_TO_START));
  }

  async ask(fields: string, seconds: number): Promise<Heard> {
    const id = ++this.id;
    this.lastWords = '';
    const heard = await this.exchange(`{"type":"estimate","id":${id},${fields}}`, seconds);
    if ('failure' in heard || heard.reply.id === id) return heard;
    return failure('bad_reply', 'it lacks the id of its request. Write one line for each request, with its id');
  }

  end(order: Order): Promise<void> {
    this.keeper.stdin?.end();
    if (this.keeper.connected) this.keeper.send(order, () => {});
    return this.ended;
  }

  private async greet(seconds: number): Promise<Heard> {
    const heard = await this.exchange(JSON.stringify({ type: 'hello', protocol: PROTOCOL, version: VERSION }), seconds);
    if ('failure' in heard) return heard;
    const { protocol = 'none', skip_other_lines } = heard.reply;
    this.skipsOtherLines = skip_other_lines === true;
    if (protocol === PROTOCOL) return heard;
    return failure('bad_reply', `its protocol is ${JSON.stringify(protocol)}, and this isobath speaks ${PROTOCOL}`);
  }

  private exchange(line: string, seconds: number): Promise<Heard> {
    this.keeper.stdin?.write(`${line}\n`);
    return new Promise((resolve) => {
      const settle = (heard: Heard): void => {
        clearTimeout(timer);
        this.onNews = () => {};
        resolve(heard);
      };
      const timer = setTimeout(() => settle(failure('timeout', `no reply within ${seconds} s`)), 1000 * seconds);
      this.onNews = () => {
        const heard = this.nextReply() ?? this.crash();
        if (heard) settle(heard);
      };
      this.onNews();
    });
  }

  private nextReply(): Heard | undefined {
    for (let end; (end = this.unread.indexOf('\n')) >= 0;) {
      const line = this.unread.slice(0, end).trim();
      this.unread = this.unread.slice(end + 1);
      const reply = objectIn(line);
      if (reply) return { reply };
      if (line && !this.skipsOtherLines) return failure('bad_reply', `this line is not a JSON object: ${line}`);
      if (line) this.log(`${line}\n`);
    }
    return this.unread.length > LONGEST_LINE ? failure('bad_reply', 'a line is longer than 16 MB') : undefined;
  }

  private crash(): Heard | undefined {
    if (this.ending === undefined) return undefined;
    return failure('crashed', [this.ending, this.lastWords.trim()].filter(Boolean).join(': '));
  }

  private log(text: string): void {
    this.lastWords = (this.lastWords + text).slice(-LAST_WORDS_KEPT);
    // A thread's own stderr waits for its parent, which is blocked.
    if (process.env.ISOBATH_DEBUG) writeSync(2, text);
  }
}
