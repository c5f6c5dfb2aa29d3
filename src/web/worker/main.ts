// Every worker of the page runs this, in the role that its name gives it.
import './no-eval.js';
import type { Request } from '../messages.js';
import { Coordinator } from './coordinator.js';
import { serveBatches } from './pool.js';

function coordinate(): void {
  let coordinator: Coordinator;
  self.onmessage = ({ data }: MessageEvent<Request>) => {
    if (data.kind === 'start') coordinator = new Coordinator(data.code, (reply) => self.postMessage(reply));
    else if (data.kind === 'run') void coordinator.start(data);
    else void coordinator.save(data.name);
  };
}

if (self.name === 'runner') serveBatches();
else coordinate();
