// Headless Chromium and `isobath explore`, for the page's tests and its speed measurement.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';
import { packageFile } from '../../src/node/disk.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];

export const NO_CHROMIUM = 'Chromium is not on PATH, and ISOBATH_CHROMIUM does not name it';

export const CHROMIUM = [
  process.env.ISOBATH_CHROMIUM ?? '',
  ...(process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))),
].find((path) => existsSync(path));

export function startBrowser(flags: readonly string[] = []): Promise<Browser> {
  const { chromium } = createRequire(import.meta.url)('playwright-core') as typeof import('playwright-core');
  return chromium.launch({ executablePath: CHROMIUM, args: [...QUIET, ...flags] });
}

export function startExplore(args: readonly string[] = []): Promise<{ url: string; stop(): void }> {
  const server = spawn(process.execPath, [packageFile('dist/isobath.js'), 'explore', ...args]);
  let messages = '';
  server.stderr.on('data', (text) => (messages += text));
  return new Promise((resolve, reject) => {
    server.stdout.once('data', (line) => resolve({ url: String(line).trim(), stop: () => void server.kill() }));
    server.once('close', () => reject(new Error(`explore stopped: ${messages}`)));
  });
}
