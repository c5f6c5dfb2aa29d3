/** A user's name, cut to fit an axis. The middle goes, since names that start alike often differ at the end. */
export function shortened(name: string, most = 44): string {
  const characters = [...name];
  if (characters.length <= most) return name;
  return `${characters.slice(0, Math.ceil((most - 1) / 2)).join('')}…${characters.slice(-Math.floor((most - 1) / 2)).join('')}`;
}
