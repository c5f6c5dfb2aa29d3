// A study at the terminal: its progress, Ctrl-C and its results.
import type { Watcher } from '../node/study/collect.js';
import type { AnyResults } from '../node/study/results-files.js';
import { partialMerge } from '../node/study/way-out.js';
import { studyNotes, studyText } from '../report/bench/terminal.js';
import type { StudyResults } from '../study/score/results.js';
import { printJson } from './output.js';
import { type Progress, showProgress } from './progress.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export async function watching<Value>(work: (watcher: Watcher) => Promise<Value>): Promise<Value> {
  let bar: Progress | undefined;
  let shown = 0;
  let onSignal: ((signal: NodeJS.Signals) => void) | undefined;
  const stop = (): void => {
    bar?.stop();
    for (const signal of SIGNALS) if (onSignal) process.off(signal, onSignal);
  };
  try {
    return await work({
      notify: (message) => console.error(message),
      progress(done, all) {
        bar ??= showProgress(all, 'replicates');
        bar.advance(done - shown);
        shown = done;
        if (done === all) bar.stop();
      },
      opened(folder, close) {
        onSignal = (signal) => {
          stop();
          close();
          console.error(`Stopped. The finished replicates are saved in ${folder}; the same command resumes.`);
          console.error(`To score them as they are, run ${partialMerge(folder)}.`);
          process.kill(process.pid, signal);
        };
        for (const signal of SIGNALS) process.on(signal, onSignal);
      },
    });
  } finally {
    stop();
  }
}

export function printStudy(
  results: StudyResults,
  flags: { json?: boolean; out?: string },
  backendReason?: string,
): void {
  if (flags.json) {
    for (const line of studyNotes(results)) console.error(line);
    return printJson({ manifest: results.manifest, summary: results.summary });
  }
  console.log(studyText(results, backendReason));
  saySaved(results, flags.out);
}

/** Of a study of either kind. */
export async function printResults(
  results: AnyResults,
  flags: { json?: boolean; out?: string },
  backendReason?: string,
): Promise<void> {
  if (!('performance' in results)) return printStudy(results, flags, backendReason);
  const { loopNotes, loopText } = await import('../report/mse/terminal.js');
  const { manifest, performance, years, differences, failures } = results;
  if (flags.json) {
    for (const line of loopNotes(results)) console.error(line);
    return printJson({ manifest, performance, years, differences, failures });
  }
  console.log(loopText(results, backendReason));
  saySaved(results, flags.out);
}

function saySaved({ manifest }: AnyResults, out?: string): void {
  if (out !== undefined) console.error(`Saved in ${out}${manifest.shard ? '' : ': open report.html'}.`);
}
