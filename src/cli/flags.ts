// The flags that several commands share.
import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '../input/errors.js';
import { LIMITS } from '../input/limits.js';
import { BACKEND_CHOICES } from '../node/backends.js';
import type { Outline, Shard } from '../study/set-up/outline.js';
import { numberWhere, wholeNumber } from './arguments.js';

export const MOST_SHARDS = 10_000;

export const replicatesOption = (): Option =>
  new Option('--replicates <n>', "for each scenario, in place of the file's").argParser(
    wholeNumber(1, LIMITS.replicates),
  );

export const seedOption = (): Option =>
  new Option('--seed <n>', "in place of the file's").argParser(wholeNumber(0, LIMITS.seed));

export const backendOption = (): Option =>
  new Option('--backend <name>', 'where to simulate').choices(BACKEND_CHOICES).default('auto');

export const threadsOption = (description = 'how many to run on (default: one for each core)'): Option =>
  new Option('--threads <n>', description).argParser(wholeNumber(1, LIMITS.threads));

export const targetOption = (): Option =>
  new Option(
    '--target-mcse <share>',
    'stop each scenario once the error of its relative bias is below this; --replicates is then the most to run',
  ).argParser(
    numberWhere(
      (share) => share > 0 && share < 0.5,
      'Give a share above 0 and below 0.5, such as 0.005 for half a percent.',
    ),
  );

export const allowExternalOption = (): Option =>
  new Option('--allow-external', 'let estimators with "method: external" run their commands').default(false);

export const addEstimatorsOption = (): Option =>
  new Option('--add-estimators <file>', "a YAML list of estimators, to run after the file's own");

export const shardOption = (): Option =>
  new Option('--shard <i/n>', 'run only slice i of n, from 1, for merge to join').argParser(shardOf);

export function refuseEmptyShards({ replicates, shard }: Outline): void {
  if (!shard || shard.count <= replicates) return;
  const message = `${replicates} replicates cannot fill ${shard.count} shards`;
  throw new InputError({ field: '--shard', message, remedy: 'Use fewer shards' });
}

function shardOf(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Write I/N, such as 2/4, with I from 1 to N and N at most ${MOST_SHARDS}.`);
}
