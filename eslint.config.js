import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports run one way: a folder of src/ may import only from those before it here. */
const LAYERS = [
  ...['input', 'statistics', 'wasm', 'random', 'inference'],
  ...['habitat', 'biology', 'tags', 'observations'],
  ...['estimate', 'scenario', 'simulate'],
  ...['manage', 'methods'],
  ...['casal2', 'assess', 'prepare'],
  ...['study', 'design'],
  ...['report', 'reproduce'],
  ...['web', 'node', 'cli'],
];
/** The side that makes the truth and the side that estimates it know nothing of each other. */
const KEPT_FROM = {
  scenario: ['estimate'],
  simulate: ['estimate'],
  manage: ['scenario', 'simulate'],
  methods: ['scenario', 'simulate'],
  casal2: ['scenario', 'simulate'],
  assess: ['simulate'],
};
const MAY_USE_NODE = ['node', 'cli'];

const layerRules = LAYERS.map((folder, layer) => {
  const barred = [...LAYERS.slice(layer + 1), ...(KEPT_FROM[folder] ?? [])];
  const patterns = [
    barred.length > 0 && {
      regex: `^(\\.\\.\\x2f)+(${barred.join('|')})\\x2f`,
      message: `src/${folder} may not depend on a later step, or on the other side. This keeps the truth from the estimators.`,
    },
    !MAY_USE_NODE.includes(folder) && {
      regex: '^node:',
      message: 'Only src/node and src/cli touch files, threads or the terminal.',
    },
  ].filter(Boolean);
  const onDemand = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex}/]`,
    message,
  }));
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }], 'no-restricted-syntax': ['error', ...onDemand] },
  };
});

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
