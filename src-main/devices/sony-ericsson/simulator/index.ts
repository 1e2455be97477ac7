import { choice, integer, param, text } from '#shared/catalog/values';
import { type Model, Modem } from '../../modem-simulator/modem';
import { addMultiplexer } from '../../modem-simulator/multiplexer';
import { addObex } from '../../modem-simulator/obex';
import { Phonebook } from '../../modem-simulator/phonebook';
import { SIM_HINT } from '../../modem-simulator/sim-card';
import type { Control, Simulator, SimulatorOptions, SimulatorSpec } from '../../simulator';
import { addAccessories } from './accessories';
import { Accounts, addQuality } from './accounts';
import { addAlarms } from './alarms';
import { Battery } from './battery';
import { Calls } from './calls';
import { Dialogs } from './dialogs';
import { addLine } from './line';
import { addApplications, addSound } from './media';
import { PhoneObjects } from './objects';
import { addBearers, addServices, LOCK_CODE } from './services';
import { addIndicators, addKeypad, addProfiles, addStorage } from './status';

const K750: Model = {
  manufacturer: 'Sony Ericsson',
  model: 'AAB-1022011-BV',
  revision: 'R1CA021 060602 0917 CXC125952',
  imei: '004601012345675',
  access: 0,
};

/** What the standard modem has and these phones lack. */
const LACKING =
  '&S +GSN +CCID +CPINR +CPLS +CESQ +CSIM +CCHO +CCHC +CGLA +CUSATA +CUSATD +CUSATE +CUSATR +CUSATT +CUSATW +CTZU +CTZR ' +
  '+CSDH +CSMP +CNMA +CGAUTH +CGEQOS +CGPIAF +CGCONTRDP +CGSCONTRDP +CGEQOSRDP +CGTFTRDP';

function narrowStandard({ port }: Modem): void {
  port.forget(...LACKING.split(' '));
  port.setting('+CMGF', '(0)', '0');
  port.setting('+CNMI', '(2),(0,1,3),(0,2),(0,1),(0)', '2,0,0,0,0');
  port.setting('+CMMS', '(0-2)', '0');
  port.setting('+CGEREP', '(0,1),(0)', '0,0');
  port.setting('+CGSMS', '(0-3)', '3');
  port.define({
    '+CPMS': { test: Array(3).fill('("ME","SM")').join() },
    '+CREG': { test: '(0-2)' },
    '+CGREG': { test: '(0-2)' },
    '+CFUN': { test: '(0,1,4)' },
  });
}

function phoneControls(battery: Battery, calls: Calls, dialogs: Dialogs): Control[] {
  return [
    {
      name: 'incoming-call',
      summary: 'Receive a voice call',
      params: [
        param('from', 'From', text({ pattern: '\\+?\\d{1,20}', expects: 'a phone number' }), {
          initial: '+447700900456',
        }),
      ],
      run: ({ from = '' }) => calls.ring(from),
    },
    {
      name: 'battery',
      summary: "Set the battery's state",
      params: [
        param('percent', 'Charge', integer({ min: 0, max: 100, unit: '%' }), { initial: '8' }),
        param('celsius', 'Temperature', integer({ min: -20, max: 68, unit: '°C' }), { initial: '29' }),
        param('charger', 'Charger', choice({ in: 'Plugged in', out: 'Pulled out' }), { initial: 'out' }),
      ],
      run: ({ percent, celsius, charger }) =>
        battery.set({ percent: Number(percent), celsius: Number(celsius), charger: charger === 'in' }),
    },
    { name: 'accept-dialog', summary: 'Accept the dialog on the screen', params: [], run: () => dialogs.accept() },
  ];
}

function createPhone(options: SimulatorOptions): Simulator {
  const modem = new Modem(options, K750);
  const { port } = modem;
  const battery = new Battery(port);
  const calls = new Calls(modem, new Phonebook(modem));
  new Accounts(modem);
  const parts = [
    narrowStandard,
    addLine,
    addBearers,
    addServices,
    addAlarms,
    addKeypad,
    addProfiles,
    addStorage,
    addQuality,
  ];
  for (const add of parts) add(modem);
  addIndicators(modem, battery, calls);
  addSound(port, calls);
  addApplications(port);
  addAccessories(port);
  addMultiplexer(modem, '(0),(0),(1-7),(31),(10),(3),(30),(10),(1-7)');
  // The manual lacks *EOBEX, which obexftp sends to these phones.
  port.defineUnlisted('*EOBEX', { run: addObex(port, new PhoneObjects(modem)), test: '' });
  modem.controls.push(...phoneControls(battery, calls, new Dialogs(port)));
  return modem;
}

export const sonyEricssonSimulator: SimulatorSpec = {
  name: 'sony-ericsson',
  label: 'Sony Ericsson phone',
  description: 'A GSM phone on a test network, with calls, a phonebook, messages, Internet accounts and a battery.',
  hint: `${SIM_HINT} PIN2 is 5678, and the phone lock code ${LOCK_CODE}.`,
  create: createPhone,
};
