import { createInterface } from 'node:readline';
import { badInput, describeProblem, problemOf } from '#shared/problem';
import { Demo } from '../../../console/connection/demo';
import { DeviceLibrary } from '../../../devices/files/library';
import { operate, type Simulator } from '../../../devices/simulator';
import { createCable } from '../../../links/cable';
import type { Link } from '../../../links/link';
import { listenOnPty, listenOnTcp } from '../../../links/listen';
import { systemClock } from '../../../links/system-clock';
import { markSimulated } from '../../../records/served-simulators';
import { aboutHost } from '../../about';
import type { CliCommand } from '../command';
import { numberFrom, say, table } from '../output';

/** Puts a line of that rate between `link` and the device. */
function paced(link: Link, baud: number): Link {
  const { near, far } = createCable(systemClock, { baud });
  link.received.on((bytes) => near.write(bytes));
  near.received.on((bytes) => link.write(bytes));
  link.closed.on(() => void near.close());
  // The other program's rate cannot be seen from here, so it is taken to follow the device's.
  const { control } = far;
  if (control) {
    const { configure } = control;
    control.configure = (line) => Promise.all([configure(line), near.control?.configure(line)]).then(() => {});
  }
  return far;
}

/** `raise node=3 code=DOO`: a control and its values. */
function obey(simulator: Simulator, line: string): void {
  const [name] = line.trim().split(/\s+/);
  if (!name) return;
  const pairs = [...line.matchAll(/(\w+)=(?:"([^"]*)"|(\S*))/g)].map(([, key, quoted, bare]) => [key, quoted ?? bare]);
  try {
    operate(simulator, name, Object.fromEntries(pairs));
    say(`Done: ${name}`);
  } catch (error) {
    say(describeProblem(problemOf(error)));
  }
}

const command: CliCommand = (program, cli) => {
  program
    .command('simulate')
    .description('serve a simulator to any other program; --baud paces its line')
    .argument('<device>', 'a family or one of its simulators, with any options, as in "axell?nodes=24&login=no"')
    .option('--tcp <port>', 'listens on this port of 127.0.0.1; 0 for any', numberFrom(0, 65535))
    .option('--pty <link>', 'makes a pty and this link to it (not on Windows)')
    .action(async (name: string, { tcp, pty }: { tcp?: number; pty?: string }) => {
      if (tcp !== undefined && pty !== undefined)
        throw badInput('--tcp and --pty cannot be used together.', 'Choose one.');
      const { simulator, info } = new Demo(name, new DeviceLibrary(aboutHost('cli').home), systemClock, {
        lively: false,
        login: true,
      });
      const { baud } = cli.flags;
      const plugIn = (link: Link): void => void link.closed.on(simulator.attach(baud ? paced(link, baud) : link));
      const { target, close } = await (pty === undefined ? listenOnTcp(tcp ?? 0, plugIn) : listenOnPty(pty, plugIn));

      const unmark = markSimulated(target);
      const controls = info.controls.map((each) => [
        [each.name, ...each.params.map((param) => `${param.name}=`)].join(' '),
        each.summary,
      ]);
      cli.show({ target }, () => target);
      say(
        `${info.label} is being simulated. ${info.hint ?? ''}\nType a control here, or press Ctrl+C to stop.\n${table([], controls)}`,
      );
      // A job in the background of a shell would be stopped for reading its terminal.
      process.on('SIGTTIN', () => process.stdin.destroy());
      createInterface(process.stdin)
        .on('line', (line) => obey(simulator, line))
        .on('error', () => {});
      await cli.untilInterrupted();
      simulator.stop();
      unmark();
      await close();
    });
};

export default command;
