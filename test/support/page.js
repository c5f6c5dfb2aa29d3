import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM, NO_CHROMIUM, startBrowser } from './browser.js';
import { isobath } from './cli.js';
import { scratch } from './files.js';
import { need } from './needs.js';

/** One browser for a file of tests. Each page that it opens fails its test on a console error or an outside request. */
export function pageOpener(flags) {
  let browser;
  afterAll(async () => (await browser)?.close());
  return async (context, url) => {
    need(context, CHROMIUM, NO_CHROMIUM);
    const page = await (await (browser ??= startBrowser(flags))).newPage({ viewport: { width: 1366, height: 768 } });
    const faults = [];
    const home = new URL('.', url).href;
    page.setDefaultTimeout(120_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('request', (request) => {
      if (!/^(blob|data):/.test(request.url()) && !request.url().startsWith(home)) faults.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export async function finished(page) {
  await page.waitForSelector('body:is([data-state=done], [data-state=refused])');
  expect(await page.textContent('#problem')).toBe('');
}

/** Of each estimator, in per cent. */
export async function biases(page) {
  await finished(page);
  return (await page.locator('.tile strong').allTextContents()).map((text) => parseFloat(text.replace('−', '-')));
}

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(`[id="save-${name}"]`)]);
  return readFileSync(await download.path(), 'utf8');
}

export async function setReplicates(page, replicates) {
  await page.fill('#replicates', String(replicates));
  await page.keyboard.press('Enter');
}

/**
 * Cell by cell. Browsers and Node may round exp differently in its last bit, which is 1e-16; one recapture more or
 * less would move an estimate by 1e-3.
 */
export function expectSameTable(csv, expected, tolerance = 1e-11) {
  const [cells, wanted] = [csv, expected].map((text) => text.split(/[,\n]/));
  const isSame = (cell, at) => cell === wanted[at] || Math.abs(cell - wanted[at]) <= tolerance * (1 + Math.abs(cell));
  expect(cells).toHaveLength(wanted.length);
  expect(cells.flatMap((cell, at) => (isSame(cell, at) ? [] : `${cell}, not ${wanted[at]}`)).slice(0, 5)).toEqual([]);
}

/** What `bench` writes, by the file's name. */
export function benchFiles(file, ...flags) {
  const out = join(scratch(), 'out');
  const { status, stderr } = isobath(['bench', file, '--backend', 'wasm', '--threads', 1, '--out', out, ...flags]);
  expect(status, stderr).toBe(0);
  return (name) => readFileSync(join(out, name), 'utf8');
}
