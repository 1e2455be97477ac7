import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineConfig, type TestUserConfig } from 'vitest/config';

/** These replace modules or globals. */
const MOCKING = [
  'src-main/disk.test.ts',
  'src-main/console/visits/recorder.test.ts',
  'src-main/console/terminal/terminal.test.ts',
  'e2e/shell/shell.test.ts',
];

const MODES: Record<string, TestUserConfig> = {
  test: {
    projects: [
      {
        extends: true,
        // Loading the product once for each worker, and not for each file, saves minutes.
        test: {
          name: 'together',
          include: ['{shared,src-main,src-renderer,build,e2e}/**/*.test.{ts,tsx}'],
          exclude: ['e2e/{install,systems}/**', ...MOCKING],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'apart', include: MOCKING } },
    ],
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
  bench: { include: ['e2e/bench/*.bench.ts'], fileParallelism: false, testTimeout: 900_000, execArgv: ['--expose-gc'] },
  // Apart from the rest, because it needs the package registry.
  install: { include: ['e2e/install/*.test.ts'], testTimeout: 600_000, hookTimeout: 60_000 },
  // For build/systems.mjs. One file at a time, because Wine's tests share their COM ports.
  systems: {
    include: ['e2e/{cli,systems}/*.test.ts'],
    fileParallelism: false,
    isolate: false,
    testTimeout: 600_000,
    hookTimeout: 900_000,
  },
};

// What a test saves or receives stays out of the developer's own downloads.
const env = { CRAFTPORT_DOWNLOADS: join(tmpdir(), 'craftport-test-downloads') };

export default defineConfig(({ mode }) => ({ test: { ...MODES[mode], env } }));
