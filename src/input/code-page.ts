// Text that is not Unicode does not say which alphabet it is in. We read it as Windows-1252, and say so where that matters.
import type { Problem } from './errors.js';

const MOST_CHARACTERS_SHOWN = 30;

/**
 * Text that no other code page would give: signs that they share, and the accented letters of a Latin word that are the
 * same in Central European and Turkish text. Polish has ń where we read ñ, but never before a vowel.
 */
const SHARED_SIGNS = /^[\u00a0°±µ§©®«»·€…‘’“”•–—™]+$/;
const SHARED_LETTERS = /^\u00a0?([áâäçéëíîóôöúüß]{1,2}|[áéíóú]?ñ[áéíóú]?|ç?[ãõ])[\u00a0»’”]?$/i;

/** A warning, if `text` came from bytes that might as well be in another alphabet. */
export function codePageDoubt(text: string, file: string): Problem | undefined {
  for (const { 0: run, index } of text.matchAll(/[^\0-\x7f]+/g)) {
    const [before, after] = [text[index - 1] ?? '', text[index + run.length] ?? ''];
    if (isCertain(run, before, after)) continue;
    let line = 1;
    for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
    const start = /[a-z]*$/i.exec(text.slice(Math.max(0, index - MOST_CHARACTERS_SHOWN / 2), index))?.[0];
    const rest = /^[^\p{Cc},;|"]*/u.exec(text.slice(index, index + MOST_CHARACTERS_SHOWN))?.[0];
    return {
      file,
      line,
      message: `the file is not in UTF-8, so it is read as Western European (Windows-1252), which gives "${start}${rest?.trim()}"`,
      remedy: 'If that is not what you wrote, save the file as UTF-8 (in Excel, "CSV UTF-8")',
    };
  }
  return undefined;
}

function isCertain(run: string, before: string, after: string): boolean {
  if (SHARED_SIGNS.test(run)) return true;
  if (!SHARED_LETTERS.test(run) || !/[a-z]/i.test(before + after)) return false;
  if (/ñ$/i.test(run)) return /[aeiou]/i.test(after);
  return !/[ãõ]/i.test(run) || /^(ão|õe)$/i.test(run.slice(-1) + after);
}
