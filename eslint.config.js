import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRule } from './scripts/lint-imports.js';

const TASKS = ['core/uncss', 'core/processhtml', 'core/cssmin', 'core/selectors', 'core/delivery'];

// Lowest first. A folder may import from its own layer and from those before it.
const LAYERS = [
  ['core/types.ts'],
  ['core/base'],
  ['core/names'],
  ['core/site'],
  ['core/css', 'core/html', 'core/script', 'core/libraries'],
  ['core/graph', 'core/join', 'core/match'],
  ['core/evidence'],
  TASKS,
  ['core/browser'],
  ['core/explain'],
  ['core/compat'],
  ['core/jobs'],
  ['hosts'],
  ['core/index.ts'],
  ['cli', 'gulp-plugin', 'grunt-plugin', 'adapters'],
];

export default typescript.config(
  { ignores: ['**/dist/', 'examples/*/src/vendor/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['test/**', 'examples/**'],
    languageOptions: { globals: { ...globals.mocha, ...globals.browser, ...globals.jquery } },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.ts'],
    plugins: { layout: { rules: { imports: importRule({ layers: LAYERS, tasks: TASKS }) } } },
    rules: { 'layout/imports': 'error' },
  },
);
