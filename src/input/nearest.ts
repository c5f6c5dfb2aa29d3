import { distance } from 'fastest-levenshtein';

/** The candidate that `word` was most likely meant to be, if any is close. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  const cost = (candidate: string): number => {
    const meant = candidate.toLowerCase();
    const edits = distance(typed, meant) / Math.max(typed.length, meant.length);
    const abbreviates = Math.min(typed.length, meant.length) > 2 && (meant.includes(typed) || typed.includes(meant));
    return abbreviates ? Math.min(edits, 0.4) : edits;
  };
  const [best] = candidates.map((candidate) => ({ candidate, cost: cost(candidate) })).sort((a, b) => a.cost - b.cost);
  return best && best.cost <= 0.5 ? best.candidate : undefined;
}

/** A remedy for a word that is not one of `choices`. */
export function suggest(word: string, choices: readonly string[]): string {
  const guess = nearest(word, choices);
  if (guess !== undefined) return `Write "${guess}" if that is what you meant`;
  return `Use one of: ${choices.slice(0, 20).join(', ')}${choices.length > 20 ? ', ...' : ''}`;
}
