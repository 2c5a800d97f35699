import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { builtCode } from './test/support/built-code.js';

const LONG_FILES = ['test/cli/verify.test.ts', 'test/console/browser.test.ts', 'test/docs.test.ts'];

/** A long file that started last would run on alone, while the other cores stood idle. */
class LongFilesFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => LONG_FILES.some((file) => moduleId.endsWith(file));
    const sorted = await super.sort(files);
    return [...sorted.filter(isLong), ...sorted.filter((file) => !isLong(file))];
  }
}

/** In CI a skipped test is a failure: it means that reference data or the browser is missing. */
const failOnSkip = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) console.warn(`skipped: ${test.fullName}`);
    if (skipped.length > 0 && process.env.CI) process.exitCode = 1;
  },
};

export default defineConfig({
  plugins: [builtCode()],
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    sequence: { sequencer: LongFilesFirst },
    isolate: false,
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ['default', failOnSkip],
  },
});
