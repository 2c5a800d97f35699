import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const source = ['statecharts/**/*.ts', 'telemetry/**/*.ts', 'sim/**/*.ts', 'src/**/*.ts'];

/** A folder that must run in a browser, and must not import from the `forbidden` folders. */
const room = (folder, forbidden) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        paths: builtinModules.map((name) => ({ name, message: `${folder}/ also runs in a browser.` })),
        patterns: [
          { group: ['node:*', 'piscina', 'commander'], message: `${folder}/ also runs in a browser.` },
          {
            regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
            message: 'Imports run one way: src -> sim -> statecharts, telemetry.',
          },
        ],
      },
    ],
    'no-restricted-globals': ['error', 'process', 'Buffer', 'require', '__dirname', 'global', 'setImmediate'],
  },
});

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: source,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  room('statecharts', ['src', 'sim', 'telemetry']),
  room('telemetry', ['src', 'sim', 'statecharts']),
  room('sim', ['src']),
  room('src/reliability', ['cli', 'input', 'console', 'verification']),
);
