// Runs a TypeScript file that imports from src/, bundled as the product is: node scripts/run.js FILE [ARGUMENT...]
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bundle } from './bundle.js';

const [file] = process.argv.splice(2, 1);
const name = basename(file, '.ts');
await bundle({ [name]: file }, 'build/run');
await import(pathToFileURL(resolve(`build/run/${name}.js`)).href);
