import { defineConfig } from '@playwright/test';
import { findProgram } from './build/programs.mjs';

export default defineConfig({
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 30_000,
    launchOptions: { executablePath: findProgram('chromium') },
  },
  projects: [
    { name: 'window', testDir: 'e2e/window' },
    { name: 'bench', testDir: 'e2e/bench', testMatch: '*.spec.ts', timeout: 900_000 },
  ],
});
