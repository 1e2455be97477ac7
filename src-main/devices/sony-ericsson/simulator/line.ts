import { connect, type Handlers } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import { taking } from '../../modem-simulator/shorthand';

const NAME = 'Sony Ericsson K750i';
const RATES = '(0,300,600,1200,2400,3600,4800,7200,9600,14400,19200,28800,38400,57600,115200,230400,460800)';

/** Ensembles C2, C4 and C6: identity, and the line's own settings. */
export function addLine({ port, identity }: Modem): void {
  port.setting('X', '(0-4)', '4');
  port.setting('&D', '(0-2)', '0');
  port.setting('S0', '(0-7)', '0');
  port.setting('S2', '(0-255)', '43');
  port.setting('S7', '(1-255)', '50');
  port.setting('S10', '(1-254)', '2');
  const basics = { E: '(0,1)', Q: '(0,1)', V: '(0,1)', X: '(0-4)', '&C': '(0,1)', '&D': '(0-2)' };
  const registers = { S0: '(0-7)', S3: '(0-127)', S4: '(0-127)', S5: '(0-127)', S7: '(1-255)', S10: '(1-254)' };
  for (const [name, test] of Object.entries({ ...basics, ...registers })) port.define({ [name]: { test } });
  for (const name of Object.keys(basics)) {
    const setting = port.stored(name);
    port.define({ [name]: { read: () => `${name}: ${setting.text()}`, set: (args) => setting.write(args) } });
  }
  const restore: Handlers = taking('(0)', 0, () => port.reset('volatile'));
  const pages: Record<number, () => string | string[]> = {
    0: () => NAME,
    1: () => identity.revision,
    3: () => `${NAME} built-in modem`,
    5: () =>
      Object.keys(basics)
        .map((name) => name + port.stored(name).text())
        .join(' '),
    7: () => ['Data modem', 'Bluetooth', 'USB'],
    8: () => 'P1B',
    9: () => 'SEM1022\\MODEM',
    10: () => identity.manufacturer,
  };
  port.setting('+IPR', RATES, '0', { saved: true });
  port.setting('+ILRR', '(0,1)', '0');
  port.setting('+CSCS', '("GSM","IRA","8859-1","UTF-8")', '"GSM"');
  port.setting('+FCLASS', '(0)', '0');
  port.setting('+WS46', '(12)', '12');
  port.define({
    Z: restore,
    '&F': restore,
    '&W': { test: '(0)' },
    I: { run: (args) => pages[args.number(0, `(${Object.keys(pages).join()})`, 0)]?.() },
    '*': { run: () => port.names.map((name) => `AT${name}`), test: '' },
    '+GMM': { run: () => NAME },
    '+GCAP': { run: '+CGSM,+FCLASS,+DS' },
    '+FCLASS': { read: () => '0', test: () => '(0)' },
    '*EINA': { run: '4', test: '(1,3,4)' },
    '*SEJCOMM': taking('(1-4294967295),(0,1)', 1, () => connect({ receive: (data) => port.write(data) })),
    '*SEGPSA': { run: () => connect({ receive: () => {} }), test: '' },
  });
}
