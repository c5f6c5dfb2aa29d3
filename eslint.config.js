import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports run one way: a folder of src/ may import only from the layers above its own. */
const LAYERS = [
  ['input', 'statistics', 'wasm'],
  ['random'],
  ['inference'],
  ['habitat', 'observations'],
  ['biology'],
  ['estimate'],
  ['scenario', 'casal2'],
  ['assess'],
  ['prepare'],
  ['simulate'],
  ['study'],
  ['design'],
  ['report'],
  ['reproduce'],
  ['web'],
  ['node'],
  ['cli'],
];
const MAY_USE_NODE = ['node', 'cli'];

const layerRules = LAYERS.flatMap((folders, layer) =>
  folders.map((folder) => {
    const later = LAYERS.slice(layer)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [];
    if (later.length > 0) {
      patterns.push({
        regex: `^(\\.\\./)+(${later.join('|')})/`,
        message: `src/${folder} may not depend on a later step. This is also what keeps the truth from the estimators.`,
      });
    }
    if (!MAY_USE_NODE.includes(folder)) {
      patterns.push({ regex: '^node:', message: 'Only src/node and src/cli touch files, threads or the terminal.' });
    }
    return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'build', 'src/generated'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**', 'bench/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error', eqeqeq: 'error' },
  },
  // The host sets these variables, which the linter cannot see.
  { files: ['asm/**/*-plan.ts'], rules: { 'prefer-const': 'off' } },
  layerRules,
);
