import { vi } from 'vitest';
import { createConsole } from '../console/console';
import { Cli } from '../hosts/cli/cli';
import { run } from '../hosts/cli/program';
import { createCable } from '../links/cable';
import type { Link } from '../links/link';
import type { ManualClock } from './manual-clock';
import { scratchFolder } from './rig';

/** Stands for the port in the arguments of `runCommandLine`. */
export const TARGET = 'tcp://rig.invalid:1';

/** The real command line in this process, on a cable to `attach`, with a clock that moves only while it waits. */
export async function runCommandLine(
  clock: ManualClock,
  attach: (link: Link) => void,
  args: string[],
  home = scratchFolder(),
): Promise<{ stdout: string; stderr: string; code: number }> {
  const plugIn = async (): Promise<Link> => {
    const { near, far } = createCable(clock);
    attach(far);
    return near;
  };
  const about = { version: '0.0.0', host: 'cli', home } as const;
  const console = createConsole({ clock, about, openerOf: () => plugIn });
  const printed = { stdout: '', stderr: '' };
  const spies = [
    vi.spyOn(Cli.prototype, 'console').mockReturnValue(console),
    // The signals and the pipe are the test runner's.
    vi.spyOn(process, 'once').mockReturnThis(),
    vi.spyOn(process.stdout, 'on').mockReturnThis(),
    // No write reports its end, so the process is never told to exit.
    ...(['stdout', 'stderr'] as const).map((stream) =>
      vi.spyOn(process[stream], 'write').mockImplementation((text) => {
        printed[stream] += text;
        return true;
      }),
    ),
  ];
  const { exitCode } = process;
  try {
    await clock.run(run(args).finally(() => console.close()));
    return { ...printed, code: Number(process.exitCode ?? 0) };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.exitCode = exitCode;
  }
}
