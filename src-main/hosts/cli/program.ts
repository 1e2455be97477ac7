import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { describeOutcome, outcomeIn } from '#shared/model/outcome';
import { describeProblem, problemOf } from '#shared/problem';
import { MAX_IDLE_CALL_MIN } from '#shared/profile';
import { version } from '../../../package.json';
import { Cli } from './cli';
import type { CliCommand } from './command';
import { exitCodeOf, numberFrom, say } from './output';

const commands = Object.values(
  import.meta.glob<CliCommand>(['./commands/*.ts', '!**/*.test.ts'], { eager: true, import: 'default' }),
);

function oneOf(allowed: number[]): (text: string) => number {
  return (text) => {
    if (allowed.includes(Number(text))) return Number(text);
    throw new InvalidArgumentError(`Give one of ${allowed.join(', ')}.`);
  };
}

function createProgram(): Command {
  return new Command('craftport')
    .description('A maintenance console for repeaters, modems, mesh radios and converters.')
    .version(version)
    .option('--device <name>', 'the device family, which skips detection')
    .option('--baud <rate>', 'the baud rate', numberFrom(50, 12_000_000))
    .option('--data-bits <count>', '5 to 8', oneOf([5, 6, 7, 8]))
    .addOption(new Option('--parity <kind>').choices(['none', 'even', 'odd', 'mark', 'space']))
    .option('--stop-bits <count>', '1, 1.5 or 2', oneOf([1, 1.5, 2]))
    .addOption(new Option('--flow <kind>', 'flow control').choices(['none', 'rtscts', 'xonxoff']))
    .option('--address <unit>', 'the unit to talk to on a shared bus')
    .option('--user <name>', 'who logs in; the password is asked for, or taken from CRAFTPORT_PASSWORD')
    .option('--key <file>', 'a private key, for SSH')
    .option('--jump <hosts>', 'SSH jump hosts, as user@first:port,second; "none" overrides ~/.ssh/config')
    .option('--legacy-ssh', 'allows the older SSH algorithms of 2014 controllers')
    .option('--remember-password', 'keeps the SSH password in the system keychain, and takes it from there')
    .option('--mux', 'speaks to a modem through the 27.010 multiplexer')
    .option('--dial <number>', 'treats the target as a modem, and works on the device that answers the call')
    .option('--hang-up-after <minutes>', 'how long a call may be idle', numberFrom(0.01, MAX_IDLE_CALL_MIN, 'any'))
    .option('--timeout <seconds>', 'how long each command may take', numberFrom(0.001, 3600, 'any'))
    .option('--yes', 'confirms disruptive commands')
    .option('--json', 'prints only JSON')
    .configureHelp({ showGlobalOptions: true, sortSubcommands: true })
    .showHelpAfterError('Run with --help to see how it is used.')
    .exitOverride();
}

export async function run(args: string[]): Promise<void> {
  const program = createProgram();
  const cli = new Cli(() => program.opts());
  for (const add of commands) add(program, cli);
  // A reader such as `head` may leave early. The device is still put back as it was.
  process.stdout.on('error', () => cli.interrupt());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => cli.interrupt());

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      const problem = problemOf(error);
      say(describeOutcome(outcomeIn(error), describeProblem(problem)));
      process.exitCode = exitCodeOf(problem);
    }
  }
  await cli.close();
  // Whatever a library has left running, the work is done once its output has gone.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}
