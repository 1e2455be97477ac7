import { type Model, Modem } from '../modem-simulator/modem';
import { SIM_HINT } from '../modem-simulator/sim-card';
import { addTelephony } from '../modem-simulator/telephony';
import type { Simulator, SimulatorOptions, SimulatorSpec } from '../simulator';

const LEXI: Model = {
  manufacturer: 'u-blox',
  model: 'LEXI-R10401D',
  revision: '01.00',
  imei: '357520070120767',
  access: 7,
};
const SOFTWARE_VERSION = '01';

function createLexi(options: SimulatorOptions): Simulator {
  const modem = addTelephony(new Modem(options, LEXI));
  const { imei, model, revision } = LEXI;
  const information: Record<number, string> = { 0: `${model}-00B-00`, 7: model, 9: `${revision},A00.02` };
  const serialNumbers: Record<number, string> = {
    0: imei,
    1: `+CGSN: "${imei}"`,
    2: `+CGSN: "${imei.slice(0, 14)}${SOFTWARE_VERSION}"`,
    3: `+CGSN: "${SOFTWARE_VERSION}"`,
    255: imei + SOFTWARE_VERSION,
  };
  modem.port.setting('+CSCS', '("IRA","GSM","UCS2")', '"IRA"', { saved: true });
  modem.port.define({
    I: { run: (args) => information[args.number(0, '(0,7,9)', 0)] },
    '+CGSN': { set: (args) => serialNumbers[args.number(0, '(0-3,255)')], test: '(0-3,255)' },
  });
  return modem;
}

export const ubloxSimulator: SimulatorSpec = {
  name: 'ublox',
  label: 'u-blox LEXI-R10',
  description: 'An LTE Cat 1bis module on a test network, with a SIM, a data context and a few messages.',
  hint: SIM_HINT,
  create: createLexi,
};
