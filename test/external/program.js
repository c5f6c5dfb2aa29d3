// An outside estimator for the tests. Its estimate is the count of recaptures. Where that is a multiple of three, it
// misbehaves as its option `fault` says.
import { spawn } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const say = (reply) => console.log(JSON.stringify(reply));
const FAULTS = {
  error: (id) => say({ id, error: 'singular\nHessian' }),
  crash: () => process.stderr.write('out of memory\n', () => process.exit(3)),
  noise: () => console.log('[1] 42'),
  no_id: (_, estimates) => say({ estimates }),
  text: (id, [row]) => say({ id, estimates: [{ ...row, estimate: 'many' }] }),
  twice: (id, [row]) => say({ id, estimates: [row, row] }),
  none: (id) => say({ id, estimates: [] }),
  hang() {},
};

for await (const line of createInterface({ input: process.stdin })) {
  const { type, id, data, options, years } = JSON.parse(line);
  if (type === 'hello') {
    console.log('A banner');
    say({ protocol: 1, ...JSON.parse(process.argv[2] ?? '{}') });
    continue;
  }
  if (options.log) appendFileSync(options.log, `${JSON.stringify({ pid: process.pid, ...JSON.parse(line) })}\n`);
  if (options.fault === 'spin') {
    const child = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)'], { stdio: 'ignore' });
    appendFileSync(options.log, `${JSON.stringify({ pid: child.pid })}\n`);
    for (const end = Date.now() + 60_000; Date.now() < end;)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  }
  const count = data.recaptures.tags.reduce((total, tags) => total + tags, 0);
  const estimates = [{ quantity: 'vulnerable_biomass', year: years.at(-1), estimate: count }];
  if (options.fault && count % 3 === 0) FAULTS[options.fault](id, estimates);
  else say({ id, estimates });
}
