// Loaded into a real isobath process, to hold it at a known point in mid-study however fast the machine is.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { STALL_MARKER, STALL_TASK, SLURM_ARRAY_TASK_ID } = process.env;
const { appendFileSync } = fs;
let batches = 0;

fs.appendFileSync = (file, ...rest) => {
  appendFileSync(file, ...rest);
  if (!file.endsWith('replicates.bin') || ++batches !== 2) return;
  if (STALL_TASK && STALL_TASK !== SLURM_ARRAY_TASK_ID) return;
  fs.writeFileSync(STALL_MARKER, '');
  while (fs.existsSync(STALL_MARKER)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
};
syncBuiltinESMExports();
