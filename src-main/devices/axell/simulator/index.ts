import type { Simulator, SimulatorOptions, SimulatorSpec } from '../../simulator';
import { CHAPTERS } from './chapters';
import type { Controller } from './controller';
import { lineControls, siteControls } from './controls';
import { dictionaryOf } from './dictionary';
import { liven, writeHistory } from './history';
import { KNOWN_APNS } from './modem';
import { Port } from './port';
import { RemoteAccess } from './remote-access';
import { offAirRepeater, tunnel } from './sites';
import { systemAt } from './system';
import { World } from './world';

const DEMO_NODES = 12;
const DEMO_LOG_ENTRIES = 140;
/** Which node of the tunnel the slave simulator is. */
const SLAVE_NUMBER = 3;

const hint =
  'Log in as axell with password axell, or as viewer (read-only) with password viewer. ' +
  'The useradmin password is useradmin, and the sysadmin password is sysadmin. ' +
  `GPRS attaches with the APN ${KNOWN_APNS.join(' or ')}.`;

/** `build` answers with the controller on the cable. */
function simulate(options: SimulatorOptions, build: (world: World) => Controller): Simulator {
  const world = new World(options.clock, options.seed ?? 1, options.lively ?? false);
  const unit = build(world);
  const system = systemAt(unit);
  const head = system?.master ?? unit;
  const units = [...new Set([unit, head, ...(system?.fibres.map((fibre) => fibre.unit) ?? [])])];
  writeHistory(head, options.logEntries ?? DEMO_LOG_ENTRIES);
  if (world.lively) liven(head);
  const dictionary = dictionaryOf(CHAPTERS);
  const port = new Port(unit, dictionary);
  const remote = new RemoteAccess(head, dictionary);
  remote.replies.on((sms) => head.reporter.smsSent.emit(sms));
  if (options.operator) head.settings.smsAddresses[0] = options.operator;
  const stopServing = port.serve(options.loggedIn ? unit.settings.accounts[0] : undefined);
  return {
    attach: (link) => port.terminal.attach(link),
    smsSent: head.reporter.smsSent,
    hearSms: ({ from, text }) => void (from && remote.hearSms(from, text)),
    answerCall: (link) => remote.answerCall(link, options.loggedIn ?? false),
    controls: [
      ...siteControls(units),
      ...lineControls(port, world.quirks),
      ...CHAPTERS.flatMap((chapter) => chapter.controls?.(units) ?? []),
    ],
    stop: () => {
      stopServing();
      world.stop();
    },
  };
}

export const axellSimulators: SimulatorSpec[] = [
  {
    name: 'axell',
    label: 'Axell tunnel system',
    description: 'An optical master with a dozen fibre-fed repeaters, a failing fibre and two months of history.',
    hint,
    create: (options) => simulate(options, (world) => tunnel(world, options.nodes ?? DEMO_NODES).master),
  },
  {
    name: 'axell-repeater',
    label: 'Axell off-air repeater',
    description: 'A stand-alone repeater that has yet to be set up for reporting.',
    hint,
    create: (options) => simulate(options, offAirRepeater),
  },
  {
    name: 'axell-slave',
    label: 'Axell fibre-fed repeater',
    description: 'The tunnel system, seen from the serial port of one of its repeaters.',
    hint,
    create: (options) =>
      simulate(options, (world) => {
        const { fibres, master } = tunnel(world, Math.max(options.nodes ?? DEMO_NODES, SLAVE_NUMBER));
        return fibres[SLAVE_NUMBER - 1]?.unit ?? master;
      }),
  },
];
