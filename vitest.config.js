import { defineConfig } from 'vitest/config';

/** In CI a skipped test is a failure: it means that reference data or the browser is missing. */
const failOnSkip = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) console.warn(`skipped: ${test.fullName}`);
    if (skipped.length > 0 && process.env.CI) process.exitCode = 1;
  },
};

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    isolate: false,
    unstubEnvs: true,
    unstubGlobals: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    reporters: ['default', failOnSkip],
  },
});
