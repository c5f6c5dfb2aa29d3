// The browser page's files, with a user's scenario written into them.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../input/errors.js';
import type { Files } from '../input/files.js';
import { loadForPage } from '../web/load.js';
import { type Opening, pathFrom } from '../web/source.js';
import { disk, packageFile } from './disk.js';

export const PAGE_FILES = ['index.html', 'page.js', 'page.css', 'THIRD-PARTY-NOTICES.txt'] as const;
export type PageFile = (typeof PAGE_FILES)[number];

const OPENING_TAG = '<script id="opening" type="application/json">';

/** The scenario and the tables that it names are read afresh, so that reloading the page shows an edit. */
export async function pageFile(name: PageFile, scenario?: string): Promise<string> {
  const path = packageFile(`dist/page/${name}`);
  if (!existsSync(path)) throw new Error('the page has not been built. Run npm run build.');
  const text = readFileSync(path, 'utf8');
  if (name !== 'index.html' || scenario === undefined) return text;
  const json = JSON.stringify(await openingOf(scenario)).replaceAll('<', '\\u003c');
  return text.replace(OPENING_TAG, () => OPENING_TAG + json);
}

/** Paths are from the scenario's folder, which the page is not told. */
async function openingOf(scenario: string): Promise<Opening> {
  const contents = new Map<string, string>();
  const recording: Files = {
    resolve: pathFrom,
    async read(path) {
      const bytes = await disk.read(disk.resolve(scenario, path));
      contents.set(path, Buffer.from(bytes).toString('base64'));
      return bytes;
    },
  };
  const path = basename(scenario);
  // The page will meet any mistake again, and show it.
  await loadForPage(recording, path).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  return { path, files: [...contents] };
}
