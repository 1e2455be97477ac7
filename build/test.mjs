// `npm test`: sets itself up, then runs the unit, peer and command line tests, and the window's specs.
import { findProgram } from './programs.mjs';
import { build, installPackages, installPrograms, run, tool } from './steps.mjs';

installPackages();
installPrograms();
build();
let passed = run(tool('vitest', 'run'));
if (findProgram('chromium')) {
  passed = run(tool('@playwright/test', 'test', '--project=window')) && passed;
} else {
  console.error('Skipped, for want of Chromium:');
  run(tool('@playwright/test', 'test', '--project=window', '--list'));
}
process.exit(passed ? 0 : 1);
