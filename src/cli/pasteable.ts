import { shellCommand } from '../study/set-up/shell.js';

/** A command for the user to paste into a shell. Windows' cmd knows no single quotes, and its paths have backslashes. */
export function pasteable(words: readonly string[], platform = process.platform): string {
  if (platform !== 'win32') return shellCommand(words);
  return words.map((word) => (/^[\w./\\:+-]+$/.test(word) ? word : `"${word}"`)).join(' ');
}
