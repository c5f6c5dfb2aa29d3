/** Words as a POSIX shell reads them back, whatever they hold. */
export function shellCommand(words: readonly string[]): string {
  return words
    .map((word) => (/^[\w./:@+-]+$|^--\w+=[\w,.-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`))
    .join(' ');
}
