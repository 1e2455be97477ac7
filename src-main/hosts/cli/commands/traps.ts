import { connectionApi } from '#shared/api/connection';
import { counted } from '#shared/format';
import { PUT_BACK, TRAP_PORT, TRAPS_PANEL, type Trap } from '#shared/model/trap';
import { badInput, Fault } from '#shared/problem';
import { laptopAddresses } from '../../../links/laptop-addresses';
import { systemClock } from '../../../links/system-clock';
import { listenForTraps } from '../../../protocols/snmp/receiver';
import type { Cli } from '../cli';
import { type CliCommand, TARGET_HELP } from '../command';
import { numberFrom, printJson, say } from '../output';

/** A reader that falls this far behind loses traps, and we no memory. */
const MAX_UNREAD_BYTES = 4 * 1024 * 1024;

async function receive(
  cli: Cli,
  { host, port, count }: { host?: string; port: number; count?: number },
): Promise<void> {
  if (host === undefined) {
    const addresses = laptopAddresses().map(({ label }) => label);
    throw badInput('Say where to listen, with --host.', `This laptop has ${addresses.join(', ')}.`);
  }
  const tally = { received: 0, malformed: 0, unread: 0 };
  const onTrap = ({ at, ...trap }: Trap): void => {
    if (tally.received === count) return;
    if (process.stdout.writableLength > MAX_UNREAD_BYTES) return void tally.unread++;
    printJson({ ...trap, time: new Date(at).toISOString() });
    if (++tally.received === count) cli.interrupt();
  };
  const listener = await listenForTraps({
    host,
    port,
    clock: systemClock,
    onTrap,
    onMalformed: () => tally.malformed++,
  });
  say(`Listening for traps on ${host}:${listener.port}. Press Ctrl+C to stop.`);
  await cli.untilInterrupted();
  await listener.close();
  if (tally.malformed > 0) say(`Dropped, as no v1 or v2c trap or inform: ${counted(tally.malformed, 'packet')}.`);
  if (tally.unread > 0) say(`Dropped, as the output was not being read: ${counted(tally.unread, 'trap')}.`);
}

async function putBack(cli: Cli, target: string): Promise<void> {
  const connection = await cli.connect(target, { offers: false });
  const { actions, freshness } = await cli.api(connectionApi.survey, { connection, panels: [TRAPS_PANEL] });
  const problem = freshness[TRAPS_PANEL]?.problem;
  if (problem) throw new Fault(problem);
  if (!actions.some(({ id }) => id === PUT_BACK))
    return cli.show({}, () => 'No trap test from this laptop has left anything on it.');
  await cli.showOutcome(cli.job(await cli.api(connectionApi.act, { connection, action: PUT_BACK })));
}

const command: CliCommand = (program, cli) => {
  program
    .command('traps')
    .description('receive SNMP v1 and v2c traps and informs, and print one JSON object a line')
    .option('--host <address>', 'the address of this laptop to listen on')
    .option('--port <number>', 'the UDP port; 0 for any', numberFrom(0, 65535), TRAP_PORT)
    .option('--count <number>', 'ends after this many', numberFrom(1, 1e9))
    .action((options) => receive(cli, options))
    .command('put-back')
    .description('undo what a trap test that was cut off has left on a controller')
    .argument('<target>', TARGET_HELP)
    .action((target: string) => putBack(cli, target));
};

export default command;
