import type { SimulatorSpec } from '../simulator';
import { CALLS_HINT } from './data-calls';
import { type Model, Modem } from './modem';
import { SIM_HINT } from './sim-card';
import { addTelephony } from './telephony';

const PLAIN_MODEM: Model = {
  manufacturer: 'Craftport',
  model: 'Simulated 3GPP modem',
  revision: '1.4.2',
  imei: '490154203237518',
  access: 7,
};

export const cellularSimulators: SimulatorSpec[] = [
  {
    name: '3gpp',
    label: '3GPP modem',
    description: 'A standard LTE modem on a test network, with a SIM, a data context and a few messages.',
    hint: `${SIM_HINT} ${CALLS_HINT}`,
    create: (options) => addTelephony(new Modem(options, PLAIN_MODEM)),
  },
];
