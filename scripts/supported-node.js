// Names an unsupported Node before anything is installed or built. It must itself run on old ones.
import { readFileSync } from 'node:fs';

/** `range` is alternatives such as `^20.19.0 || >=24.0.0`. */
export function satisfies(version, range) {
  const [major, minor] = version.split('.').map(Number);
  return range.split('||').some((alternative) => {
    const [leastMajor, leastMinor] = alternative.match(/\d+/g).map(Number);
    return major === leastMajor ? minor >= leastMinor : major > leastMajor && alternative.includes('>=');
  });
}

export function requireSupportedNode() {
  const { engines } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  if (satisfies(process.versions.node, engines.node)) return;
  const wanted = engines.node
    .replace(/\^((\d+)\.\d+)\.0 \|\|/g, '$1 or a later $2,')
    .replace(/>=(\d+)\.0\.0/, 'or $1 or later');
  console.error(
    `This is Node.js ${process.versions.node}, and isobath needs ${wanted}. ` +
      'Install one from nodejs.org, and run the same command again.',
  );
  process.exit(1);
}
