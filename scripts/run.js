// Runs a TypeScript file that imports from src/, bundled as the product is: node scripts/run.js FILE [ARGUMENT...]
import { writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from './bundle.js';

const [file] = process.argv.splice(2, 1);
const name = basename(file, '.ts');
await bundle({ [name]: file }, 'build/run');
const { measure } = await import(pathToFileURL(resolve(`build/run/${name}.js`)).href);

// A topic of the speed benchmark hands its figures back through a file.
const [, result] = process.argv.at(-1).split('--save-measurements=');
if (result) writeFileSync(result, JSON.stringify(await measure()));
