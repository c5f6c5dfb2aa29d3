// The page in headless Chromium, which has no WebGPU unless it is asked for.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startExplore } from '../support/browser.js';
import { ROOT, isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import {
  benchFiles,
  biases,
  downloaded,
  expectSameTable,
  finished,
  pageOpener,
  setReplicates,
} from '../support/page.js';
import { MARKUP, SMALL_FISHERY } from '../support/small-fishery.js';

const EXTERNAL = '\nestimators: [{ method: external, command: [Rscript, mine.R] }]';

const openPage = pageOpener();
const ON_DISK = pathToFileURL(join(ROOT, 'dist/page/index.html')).href;

async function openStatic(context) {
  const page = await openPage(context, ON_DISK);
  await page.selectOption('#scenario', 'south-georgia-static.yaml');
  await finished(page);
  return page;
}

/** Of a change that was taken back. */
async function noticeOf(page) {
  await page.waitForSelector('body[data-state=done] #problem:not(:empty)');
  return page.textContent('#problem');
}

/** In one step, since the map may be redrawn at any moment. */
function centreOf(page, box) {
  return page.evaluate((number) => {
    const { x, y, width, height } = document.querySelector('#map .boxes').children[number - 1].getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  }, box);
}

async function drop(page, files) {
  await page.evaluate((entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of entries) dataTransfer.items.add(new File([text], name));
    document.body.dataset.state = 'dropped';
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, Object.entries(files));
}

async function problemOf(page) {
  await page.waitForSelector('body[data-state=refused]');
  return page.textContent('#problem');
}

test("opened from a disk, it gives the command line's numbers; so does the scenario saved after edits", async (context) => {
  const page = await openStatic(context);
  expect(await page.textContent('#engine')).toMatch(/^WASM in \d+ web worker/);
  const written = benchFiles('scenarios/south-georgia-static.yaml');
  for (const name of ['summary.csv', 'replicates.csv']) expectSameTable(await downloaded(page, name), written(name));
  const chapman = /chapman,vulnerable_biomass,2004,1000,0,([\d.]+)/.exec(written('summary.csv'));
  expect((await biases(page))[1]).toBeCloseTo(100 * (chapman[1] - 1), 1);

  await page.mouse.move(...(await centreOf(page, 19)));
  await page.mouse.down();
  await page.mouse.move(...(await centreOf(page, 22)));
  await page.mouse.up();
  await page.mouse.click(...(await centreOf(page, 40)));
  await page.keyboard.press('Control+z');
  await page.press('#distanceScale', 'ArrowLeft');
  await page.press('#taggingMortality', 'ArrowRight');
  await page.selectOption('#effort', 'density');
  await finished(page);
  const scenario = await downloaded(page, 'scenario.yaml');
  const weights = [...scenario.matchAll(/box: "(\d+)", weight: (\d+)/g)];
  expect(weights.filter(([, , weight]) => weight > 200).map(([, box]) => Number(box))).toEqual([19, 20, 21, 22]);
  const again = benchFiles(join(scratch({ 'saved.yaml': scenario }), 'saved.yaml'));
  expectSameTable(await downloaded(page, 'summary.csv'), again('summary.csv'));
  expect(await downloaded(page, 'ratios')).toMatch(/^<svg xmlns=[^]*Estimates of vulnerable biomass in 2004/);
});

test('by keyboard, tags put where the effort is lower the estimate as Agnew et al. (2006) found', async (context) => {
  const page = await openStatic(context);
  await page.selectOption('#scenario', 'agnew-2006/table-1-case-2.yaml');
  expect(await biases(page)).toEqual([0]);
  await page.press('#pin', 'Enter');

  // Only boxes 38 to 40 of the 77 are fished. With every tag in them, the estimate is of their fish alone.
  await page.press('[name=brush]:checked', 'ArrowLeft');
  await page.focus('#map');
  for (const key of ['Home', ...Array(4).fill('PageUp'), 'ArrowLeft', 'Shift+ArrowLeft', 'Shift+ArrowLeft']) {
    await page.keyboard.press(key);
  }
  expect((await biases(page))[0]).toBeCloseTo(100 * (3 / 77 - 1), 1);
  expect(await page.textContent('#box')).toMatch(/^Box 38: /);
  expect(await page.textContent('.tile .pinned')).toBe('pinned 0.0%');

  await page.press('#reset', 'Enter');
  expect(await biases(page)).toEqual([0]);
  await page.selectOption('#scenario', 'agnew-2006/table-1-case-5.yaml');
  expect(await biases(page)).toEqual([170.7]);
  await page.selectOption('#scenario', 'agnew-2006/table-1-case-2-as-printed.yaml');
  await finished(page);
  expect(await page.textContent('#notes')).toContain('petersen failed in 1 replicate: no_recaptures');
});

test("it opens on bench's default, which fills in and gives way to a change; all three estimators give bench's numbers", async (context) => {
  const page = await openPage(context, ON_DISK);
  await page.waitForSelector('body[data-state=running] .tile:nth-child(3)');
  expect(await page.textContent('#status')).toMatch(/^\d+ of 1,000 replicates/);
  await setReplicates(page, 4);
  await finished(page);
  expect(await page.locator('.estimator').allTextContents()).toEqual(['petersen', 'chapman', 'integrated']);
  expect(await page.textContent('#status')).toBe('4 replicates');

  // A last bit can move a fit as far as its tolerance for convergence.
  const written = benchFiles('scenarios/south-georgia.yaml', '--replicates', 4);
  expectSameTable(await downloaded(page, 'replicates.csv'), written('replicates.csv'), 1e-4);

  await page.press('#year', 'Home');
  expect(await page.textContent('#map')).toMatch(/Tags at large in 1995.*None in this year/);
  for (const width of [1366, 1024, 768, 375]) {
    await page.setViewportSize({ width, height: 700 });
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }

  const [, before] = await biases(page);
  await page.check('#correction');
  // The correction takes Chapman from about -23% to +2%, and one replicate's error is about 3%.
  expect([before < -15, Math.abs((await biases(page))[1]) < 9]).toEqual([true, true]);
  expect(await page.textContent('#name')).toBe('Corrected for poor mixing');
  const { y, height } = await page.locator('#tiles').boundingBox();
  expect([await page.evaluate(() => scrollY > 300), y >= 0, y + height < 250]).toEqual([true, true, true]);

  for (const preset of ['south-georgia-depth.yaml', 'ross-sea-grid.yaml']) {
    await page.selectOption('#scenario', preset);
    await setReplicates(page, 1);
    expect((await biases(page))[0]).toBeLessThan(0);
  }
});

test("a dropped file gets the command line's message, and is run once it is right", async (context) => {
  const page = await openStatic(context);
  await drop(page, { 'fishery.yaml': SMALL_FISHERY['fishery.yaml'] });
  expect(await problemOf(page)).toBe(
    'fishery.yaml:4: area.boxes: data/boxes.csv: there is no such file. Drop it on this page too.',
  );
  expect(await page.locator('.tile').count()).toBe(0);

  const bad = SMALL_FISHERY['data/boxes.csv'].replace('0.2', 'plenty');
  const cwd = scratch({ ...SMALL_FISHERY, 'data/boxes.csv': bad });
  await drop(page, { 'boxes.csv': bad });
  expect(await problemOf(page)).toBe(isobath(['bench', 'fishery.yaml'], { cwd }).stderr.trim());

  await page.setInputFiles('#files', {
    name: 'boxes.csv',
    mimeType: '',
    buffer: Buffer.from(bad.replace('plenty', '0.2')),
  });
  await page.waitForSelector('body[data-state=done]');
  await finished(page);
  await page.press('#effortScale', 'End');
  const before = await biases(page);
  await page.click('[name=layer][value=effort]');
  await page.click('[name=brush][value=only]');
  await page.mouse.click(...(await centreOf(page, 2)));
  expect(await noticeOf(page)).toMatch(/^That change was taken back: this catches 60000 fish .* which holds 20000\./);
  expect(await page.locator('.tile').count()).toBe(before.length);
  expect(await page.textContent('#name')).toBe('Effort × 10');
  await page.click('#undo');
  await finished(page);
  expect(await page.isDisabled('#undo')).toBe(true);

  await drop(page, { 'fishery.yaml': SMALL_FISHERY['fishery.yaml'].replace(/^estimators:[^]*/m, '') + EXTERNAL });
  expect(await problemOf(page)).toContain('the browser page never runs a program');
});

test('served with a scenario, its labels stay text', async (context) => {
  const { url, stop } = await startExplore([join(scratch(SMALL_FISHERY), 'fishery.yaml')]);
  onTestFinished(stop);
  const page = await openPage(context, url);
  await finished(page);
  await page.click('#pin');
  await page.focus('#map');
  expect([await page.textContent('#name'), await page.textContent('.estimator')]).toEqual([MARKUP, MARKUP]);
  expect(await page.textContent('#box')).toMatch(/^Box <b>west<\/b>: 10,000 fish/);
  expect(await page.textContent('#map')).toContain('180°');
  expect(await page.locator('img, b').count()).toBe(0);
  expect(await downloaded(page, 'map')).toContain('&lt;b&gt;west');

  await page.selectOption('#backend', 'webgpu');
  expect(await noticeOf(page)).toMatch(/WebGPU/);
  expect(await page.inputValue('#backend')).toBe('auto');
});
