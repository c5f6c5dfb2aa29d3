// The manual's commands run as printed, and print what it quotes.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { isobath } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { PAGES, blocksOf, commandsOf, follow } from '../support/manual.js';
import { need } from '../support/needs.js';

const linesOf = (text) =>
  text
    .split('\n')
    .map((line) => line.trim().replace(/\s+/g, ' '))
    .filter((line) => line !== '' && line !== '...');

test.for([
  ['README.md', 1],
  ['docs/first-study.md', 4],
  ['docs/recipes.md', 8],
  ['docs/assessing.md', 0],
  ['docs/integrated-assessment.md', 0],
])('%s can be followed', ([page, quotations], context) => {
  const needsR = blocksOf(page).some(({ code }) => code.includes('Rscript'));
  need(
    context,
    !needsR || spawnSync('Rscript', ['-e', 'library(jsonlite)']).status === 0,
    'R with jsonlite is not installed',
  );
  const quotes = follow(page, scratch());
  expect(quotes).toHaveLength(quotations);
  for (const { quoted, printed } of quotes)
    for (const line of linesOf(quoted)) expect(linesOf(printed)).toContain(line);
});

test('every command of every page has the flags that it is shown with', () => {
  const helps = new Map();
  const commands = PAGES.flatMap(blocksOf)
    .flatMap(({ language, code }) => (language === 'sh' ? commandsOf(code) : []))
    .filter(([program]) => program === 'isobath');
  expect(commands.length).toBeGreaterThan(40);
  for (const [, ...words] of commands) {
    const name = words.slice(0, words[0] === 'prepare' ? 2 : 1).join(' ');
    if (!helps.has(name)) helps.set(name, isobath([...name.split(' '), '--help']).stdout);
    expect(helps.get(name)).toContain(`Usage: isobath ${name}`);
    for (const flag of words.filter((word) => word.startsWith('--')))
      expect(helps.get(name), name).toMatch(new RegExp(`${flag}\\s`));
  }
});
