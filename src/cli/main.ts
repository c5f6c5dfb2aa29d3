#!/usr/bin/env node
// Makes sure of a Node that can run the program, before loading any of it.
import { withinAddressSpace } from '../node/address-space.js';

/** Once built, isobath needs less than package.json asks for to build it. */
const OLDEST_NODE = 20;

if (parseInt(process.versions.node) < OLDEST_NODE) {
  console.error(`isobath cannot run on Node.js ${process.versions.node}. Install a current one from nodejs.org.`);
  process.exitCode = 1;
} else {
  await withinAddressSpace(async () =>
    (await import('./program.js')).runProgram(new URL('commands/', import.meta.url)),
  );
}
