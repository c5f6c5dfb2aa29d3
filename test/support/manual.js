// Follows a page of the manual as a reader would.
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ROOT, isobath } from './cli.js';

const inDocs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
export const PAGES = ['README.md', 'bench/README.md', ...inDocs.map((name) => join('docs', name))];

/** Stand-ins for the files that a page takes its reader to have. */
const OWN_FILES = ['casal2-example/config.csl2', 'starter/boxes.csv', 'starter/effort.csv'];

/** A page's code blocks, each with the paragraphs before and after it. */
export function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/(?<=^([^\n]*)\n\n)```(\w+)\n(.*?)^```(?=\n*([^\n]*))/gms)].map(
    ([, before, language, code, after]) => ({
      before,
      language,
      code,
      after,
    }),
  );
}

/** Each line of a shell block as its words, without comments and settings of the environment. */
export function commandsOf(code) {
  return code
    .split('\n')
    .map((line) =>
      [...line.replace(/(^|\s)#.*/, '').matchAll(/"([^"]*)"|(\S+)/g)].map(([, quoted, word]) => quoted ?? word),
    )
    .map((words) => words.filter((word, at) => !(at === 0 && /^(npx|\w+=.*)$/.test(word))))
    .map((words) => (words.slice(0, 3).join(' ') === 'npm run bench' ? ['isobath', 'bench', ...words.slice(4)] : words))
    .filter((words) => words.length > 0);
}

/**
 * Saves the files that the page says to save and runs its commands, in an empty `folder` that is given a clone's
 * examples. Gives each block of quoted output with what the commands before it really printed.
 */
export function follow(page, folder) {
  for (const name of ['scenarios', 'examples', 'bench']) symlinkSync(join(ROOT, name), join(folder, name));
  for (const file of OWN_FILES) cpSync(join(ROOT, 'scenarios', file), join(folder, basename(file)));
  const quotes = [];
  let [cwd, printed] = [folder, ''];
  for (const { before, language, code, after } of blocksOf(page)) {
    const name = /Save this as `(.+?)`:$/.exec(before)?.[1];
    if (name) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), code);
    }
    if (language === 'text' && printed) quotes.push({ quoted: code, printed });
    const [, key, file] = /^Paste the last line over the `(\w+)` of `(.+?)`/.exec(after) ?? [];
    if (key) {
      const pasted = readFileSync(join(cwd, file), 'utf8').replace(
        new RegExp(`^ *${key}:.*`, 'm'),
        code.trimEnd().split('\n').at(-1),
      );
      writeFileSync(join(cwd, file), pasted);
    }
    printed = '';
    for (const [program, ...words] of language === 'sh' ? commandsOf(code) : []) {
      if (program === 'cd') cwd = join(cwd, words[0]);
      if (program !== 'isobath') continue;
      const { status, stdout, stderr } = isobath(words, { cwd });
      if (status !== 0) throw new Error(`${page}: isobath ${words.join(' ')}\n${stderr}`);
      printed += stdout + stderr;
    }
  }
  return quotes;
}
