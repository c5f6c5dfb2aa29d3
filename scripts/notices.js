// A bundler plugin that writes out the licence of every library in the bundle.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return { name: `${name} ${version}`, texts: texts.length > 0 ? texts : [`Licence: ${license}`] };
}

export function notices() {
  return {
    name: 'notices',
    generateBundle(_, outputs) {
      const modules = Object.values(outputs).flatMap((output) => output.moduleIds ?? []);
      const folders = new Set(modules.flatMap((id) => PACKAGE_FOLDER.exec(id)?.[0] ?? []));
      const namesByText = new Map();
      for (const { name, texts } of [...folders].sort().map(licenceOf)) {
        for (const text of texts) namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
      }
      const source = [...namesByText]
        .map(([text, names]) => `${names.join('\n')}\n\n${text}\n`)
        .join(`\n${'-'.repeat(80)}\n\n`);
      this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-NOTICES.txt', source });
    },
  };
}
