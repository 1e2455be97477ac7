import { type TestContext, test } from 'vitest';
import { findProgram, installCommand } from '../../build/programs.mjs';
import { UNDER_WINE } from './wine';

/** `test` for what needs real programs, a `pty`, `unix` or `linux`. Without them it is skipped, saying why; in CI it fails. */
export function testWith(...programs: string[]): (name: string, run: (context: TestContext) => unknown) => void {
  const system: Record<string, boolean> = {
    pty: process.platform !== 'win32',
    unix: process.platform !== 'win32' && !UNDER_WINE,
    linux: process.platform === 'linux' && !UNDER_WINE,
  };
  const missing = programs.filter((program) => !(system[program] ?? findProgram(program)));
  const command = installCommand(missing)?.join(' ');
  const why = `needs ${missing.join(', ')}${command ? `: ${command}` : ', which this system does not have'}`;
  return (name, run) =>
    test(name, (context) => {
      if (missing.length === 0) return run(context);
      if (process.env.CI && command) throw new Error(`This test ${why}`);
      console.warn(`Skipped "${name}": it ${why}`);
      return context.skip(why);
    });
}
