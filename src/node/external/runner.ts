import { createHash } from 'node:crypto';
import type { Runner } from '../../methods/external/program.js';
import { send } from './relay.js';
import { answerIn, tablesWanted } from './replies.js';
import { requestOf } from './requests.js';

export { endProcesses } from './relay.js';

export const runner: Runner = {
  greet(launch) {
    const outcome = send({ launch });
    return 'failure' in outcome ? outcome : tablesWanted(outcome.reply);
  },

  ask(launch, question) {
    const fields = JSON.stringify(requestOf(question)).slice(1, -1);
    const outcome = send({ launch, fields: `"seed":${seedOf(fields)},${fields}` });
    return 'failure' in outcome ? outcome : answerIn(outcome.reply);
  },
};

/** 31 bits that depend on the request alone, so that a program which draws random numbers can repeat on any threads. */
function seedOf(fields: string): number {
  return createHash('sha256').update(fields).digest().readUInt32LE() >>> 1;
}
