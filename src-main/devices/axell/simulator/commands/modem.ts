import { Modem as CellularModem } from '../../../modem-simulator/modem';
import type { Controller } from '../controller';
import { action, type Call, type Chapter, reading, stored } from '../grammar';
import { MODEM_TYPE } from '../modem';
import { passThrough } from '../pass-through';
import { between, flag, matching, oneOf, refuse, whole } from '../rules';
import { stamp } from '../stamps';
import { baudRate } from './nodes';

const MODULE = {
  manufacturer: 'Cinterion',
  model: 'MC55i',
  revision: 'REVISION 01.201',
  imei: '353227020410863',
  access: 0,
} as const;

const modules = new WeakMap<Controller, CellularModem>();

/** 7.25 */
async function access({ unit, args: [option, baud], session }: Call): Promise<string> {
  if (option && oneOf('-B')(option)) baudRate(baud);
  const { modem } = unit;
  if (modem.state === 'off') refuse('Modem is not powered.');
  if (modem.state === 'starting' || modem.lent) refuse('Modem is busy, try again in a short while.');
  const module = modules.get(unit) ?? new CellularModem({ clock: unit.world.clock }, MODULE);
  modules.set(unit, module);
  session.print('Accessing modem, use escape sequence --- to abort.');
  modem.lent = true;
  try {
    await passThrough(session, { guardMs: 0, attach: (link) => module.attach(link) });
  } finally {
    modem.lent = false;
  }
  unit.reporter.wake();
  return '\r\nModem access ended.';
}

function overview({ settings, modem }: Controller): string[] {
  const rows = {
    'Modem type': MODEM_TYPE,
    Method: modem.method ?? 'Not in use',
    State: modem.state,
    'Initialization string': settings.MIS,
    'Connect time': `${settings.MCT} s`,
    'Network connect time': `${settings.NCT} s`,
    'Daily power cycling': settings.MPE === '1' ? settings.MPT : 'Disabled',
  };
  return Object.entries(rows).map(([label, value]) => `${label.padEnd(22)}: ${value}`);
}

/** The modem's part of chapter 7 */
export const modem: Chapter = {
  attributes: [
    reading('LPC', 'When the modem was last powered on.', (unit) =>
      stamp(unit.modem.poweredMs ?? unit.wallMs - unit.uptimeS * 1000),
    ),
    stored('MCT', 'Seconds to wait for a call to connect.', between(1, 600)),
    stored('MIS', 'Modem initialization string.', matching(/^\S{1,80}$/, 'initialization string'), (unit) =>
      unit.modem.restart('Modem initialization string changed'),
    ),
    stored('MPE', 'Whether the modem is power cycled daily.', flag),
    stored('MPT', 'Time of the daily power cycle.', matching(/^([01]\d|2[0-3])([0-5]\d){2}$/, 'time, use HHMMSS')),
    stored('NCT', 'Seconds to wait for the network after power-up.', between(1, 600)),
    { ...stored('PIN', 'PIN of the SIM card.', matching(/^\d{1,8}$/, 'PIN code')), get: undefined },
    reading('PIS', 'Whether the modem takes a PIN.', () => 1),
    action('RCD', 'Power cycles the modem.', ({ unit, args: [delayS = '0'] }) => {
      unit.clock.after(whole(delayS, 0, 86_400) * 1000, () => unit.modem.powerOff(Number(unit.settings.NCT) * 1000));
    }),
  ],
  commands: [
    { name: 'ACCESS MODEM', about: 'Talks straight to the modem.', needs: 'write', run: access },
    { name: 'MODEM', about: 'Prints the modem settings.', run: ({ unit }) => overview(unit) },
    {
      name: 'MP',
      about: 'Switches the modem power.',
      needs: 'write',
      run: ({ unit, args }) => (oneOf('ON', 'OFF')(args[0]) === 'ON' ? unit.modem.powerOn() : unit.modem.powerOff()),
    },
    {
      name: 'TRACE MODEM',
      about: 'Follows the modem initialization.',
      run: ({ unit, session }) => session.follow('modem', unit.modem.trace),
    },
  ],
};
