import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { PAGES } from '../support/manual.js';

const proseOf = (path) => readFileSync(path, 'utf8').replace(/^ *```[^]*?^ *```/gm, '');
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, first]) => first);

/** GitHub's anchor for a heading. */
const slugOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');

function anchorsOf(path) {
  const slugs = matches(proseOf(path), /^#+ (.*)$/gm).map(slugOf);
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

function resolves(page, link) {
  const [file, anchor] = decodeURI(link).split('#');
  const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

test('every relative link and anchor of the manual resolves', () => {
  const links = PAGES.flatMap((page) =>
    matches(proseOf(join(ROOT, page)).replace(/`[^`\n]*`/g, ''), /\]\((?![a-z]+:)([^)\s]+)/g).map((link) => [
      page,
      link,
    ]),
  );
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(([page, link]) => !resolves(page, link))).toEqual([]);
  expect([resolves('README.md', 'docs/none.md'), resolves('README.md', 'docs/models.md#none')]).toEqual([false, false]);
});

describe('the equations', () => {
  const text = proseOf(join(ROOT, 'docs/equations.md'));
  const equations = matches(text, /^\$\$\n(.*)\n\$\$$/gm);
  const symbols = matches(text, /^\| (\$.*?)\|/gm).flatMap((cell) => matches(cell, /\$(.*?)\$/g));

  test('are numbered in order, and hold nothing that Markdown would read before the maths does', () => {
    expect(equations).toHaveLength(matches(text, /(\$\$)/g).length / 2);
    expect(equations.map((each) => Number(/\\tag\{(\d+)\}$/.exec(each)?.[1]))).toEqual(
      equations.map((_, index) => index + 1),
    );
    expect(equations.filter((each) => /\\[^a-zA-Z]|[*<>]|\W_/.test(each))).toEqual([]);
  });

  test('define no symbol twice', () => {
    expect(symbols.length).toBeGreaterThan(50);
    expect(symbols.filter((symbol, index) => symbols.indexOf(symbol) < index)).toEqual([]);
  });

  test('are cited by a number that is in the section linked', () => {
    const sections = text.split(/^#+ /m).map((section) => [slugOf(section.split('\n')[0]), section]);
    const cited = PAGES.flatMap((page) => [
      ...proseOf(join(ROOT, page)).matchAll(/\[equations? (\d+)[^\]]*\]\([\w./]*equations\.md#(.*?)\)/gi),
    ]);
    expect(cited.length).toBeGreaterThan(20);
    const stray = cited.filter(([, number, anchor]) => !new Map(sections).get(anchor)?.includes(`\\tag{${number}}`));
    expect(stray.map(([link]) => link)).toEqual([]);
  });
});
