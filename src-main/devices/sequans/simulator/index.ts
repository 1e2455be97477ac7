import { choice, integer, param } from '#shared/catalog/values';
import { type Model, Modem } from '../../modem-simulator/modem';
import { SIM_HINT } from '../../modem-simulator/sim-card';
import type { Simulator, SimulatorOptions, SimulatorSpec } from '../../simulator';
import { addCertificates, addHttp } from './http';
import { addLongMessages } from './long-messages';
import { Sockets } from './sockets';
import { addSystem, narrowStandard } from './system';
import { FAILURES, Upgrade } from './upgrade';

const MONARCH: Model = {
  manufacturer: 'SEQUANS Communications',
  model: 'VZM20Q',
  revision: 'UE5.0.0.0-41065',
  imei: '354723090412877',
  access: 7,
  greeting: '+SYSSTART',
};

function createMonarch(options: SimulatorOptions): Simulator {
  const modem = new Modem(options, MONARCH);
  let temperatureC = 34;
  // The HTTP profiles use context 3 unless they are told otherwise (11.1.3).
  modem.contexts.define(3, 'iot');
  modem.contexts.lastContextError = 151;
  narrowStandard(modem);
  const upgrade = new Upgrade(modem);
  addSystem(
    modem,
    () => temperatureC,
    () => upgrade.bootMs,
  );
  addLongMessages(modem);
  addHttp(modem);
  addCertificates(modem.port);
  const sockets = new Sockets(modem);
  modem.controls.push(
    {
      name: 'temperature',
      summary: "Set the radio's temperature",
      params: [param('celsius', 'Temperature', integer({ min: -40, max: 125, unit: '°C' }), { initial: '90' })],
      run: ({ celsius }) => {
        temperatureC = Number(celsius);
      },
    },
    {
      name: 'fail-upgrade',
      summary: 'Make the next upgrade fail',
      params: [param('code', 'With', choice(FAILURES), { initial: '529' })],
      run: ({ code }) => {
        upgrade.nextFailure = Number(code);
      },
    },
    {
      name: 'slow-upgrade',
      summary: 'Make the next upgrade slow to start',
      params: [],
      run: () => {
        upgrade.nextDelayMs = 20_000;
      },
    },
    {
      name: 'network-upgrade',
      summary: 'Have the operator push an upgrade',
      params: [],
      run: () => upgrade.startFromNetwork(),
    },
    {
      name: 'call-socket',
      summary: 'Connect to a listening socket from outside',
      params: [],
      run: () => sockets.call(),
    },
    {
      name: 'close-sockets',
      summary: 'Have the network close every socket',
      params: [],
      run: () => sockets.closeAll(),
    },
  );
  return modem;
}

export const sequansSimulator: SimulatorSpec = {
  name: 'sequans',
  label: 'Sequans Monarch',
  description: 'An LTE-M modem with sockets, HTTP and upgrades, on a simulated internet.',
  hint: `${SIM_HINT} Echo is off until ATE1. Every host answers, except names that end in .invalid.`,
  create: createMonarch,
};
