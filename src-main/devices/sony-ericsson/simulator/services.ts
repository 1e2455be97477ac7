import { Args, cme, later, type Reaction } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import { check, reporter, taking, typeOfNumber } from '../../modem-simulator/shorthand';
import { addServiceCodes } from '../../modem-simulator/telephony';

const NETWORK_MS = 800;
const BARRING = ['AO', 'OI', 'OX', 'AI', 'IR'];
const BARRING_GROUPS: Record<string, string[]> = { AB: BARRING, AG: BARRING.slice(0, 3), AC: BARRING.slice(3) };
export const LOCK_CODE = '0000';

/** Ensembles S3 and S5: how data calls are to be set up. */
export function addBearers({ port }: Modem): void {
  port.setting('+DS', '(0-3),(0,1),(512,1024,1536,2048),(6-250)', '3,0,1024,32');
  port.setting('+CV120', Array(6).fill('(0,1)').join(), '1,1,1,0,0,0');
  port.setting('+CBST', '(0,7,12,14-16,39,43,47,48,71,75,79,80),(0,4),(1)', '0,0,1');
  port.setting('+CRLP', '(0-61),(0-61),(38-100),(0-255),(0-2),(3-255)', '61,61,48,6,0,5');
  port.setting('+CHSN', '(0-4,6,7),(0-2),(0-2),(0,4,8,12)', '0,1,0,12');
  port.setting('+CHSU', '(0,1)', '1');
  for (const name of ['+DR', '+CR', '+CHSR']) port.setting(name, '(0,1)', '0');
  port.define({ '+CHSD': { run: '8,4,1,5,12', test: '' } });
}

/** Ensembles S6 and S7: what the network does for a subscriber. */
export function addServices(modem: Modem): void {
  const { port, network } = modem;
  const askNetwork = (answer: () => Reaction): Reaction =>
    later(NETWORK_MS, () => {
      if (!network.registered) throw cme(30);
      return answer();
    });

  for (const name of ['+CLIP', '+CDIP', '+COLP', '+CLIR']) {
    const own = name === '+CLIR';
    const setting = port.setting(name, own ? '(0-2)' : '(0,1)', '0', { saved: own });
    port.define({ [name]: { read: () => `${name}: ${setting.number()},${!network.registered ? 2 : own ? 4 : 1}` } });
  }
  port.setting('+CSSN', '(0,1),(0,1)', '0,0');

  const diverts = [0, 1, 2, 3].map(() => ({ active: false, number: '' }));
  const reportDivert = reporter(port, '*EDIF');
  const divert = (args: Args): Reaction => {
    check(args, '(0-5),(0-4),,(128-255),(1-255),,,(1-30)', 2);
    const [reason, mode] = [args.number(0), args.number(1)];
    const chosen = reason < 4 ? diverts.slice(reason, reason + 1) : diverts.slice(reason - 4);
    const party = (number: string): string => `"${number}",${number ? typeOfNumber(number) : 0}`;
    if (mode === 2)
      return chosen.map(({ active, number }) => `+CCFC: ${Number(active)},1${number && `,${party(number)}`}`);
    for (const entry of chosen) {
      const number = mode === 4 ? '' : args.text(2, '', entry.number);
      if (mode % 2 === 1 && !number) throw cme(3);
      Object.assign(entry, { number, active: mode % 2 === 1 });
    }
    reportDivert(`*EDIF: ${reason},${mode % 2},1,${party(chosen[0]?.number ?? '')}`);
  };

  let waiting = 0;
  const reportWaiting = port.setting('+CCWA', '(0,1)', '0');
  const callWaiting = (args: Args): Reaction => {
    check(args, '(0,1),(0-2),(1-255)', 0);
    reportWaiting.write(new Args(args.raw.slice(0, 1)));
    if (!args.has(1)) return;
    return askNetwork(() => {
      if (args.number(1) === 2) return `+CCWA: ${waiting},1`;
      waiting = args.number(1);
    });
  };

  port.define({
    '+CCFC': { set: (args) => askNetwork(() => divert(args)), test: '(0-5)' },
    '+CCWA': { set: callWaiting },
  });
  addServiceCodes(modem);
  addMeters(modem);
  addLocks(modem);
}

function addMeters(modem: Modem): void {
  const { port } = modem;
  const meters = { '+CACM': '00001E', '+CAMM': '000000' };
  const mode = port.setting('+CAOC', '(0-2)', '1');
  const thisCall = '+CAOC: "000000"';
  port.define({
    '+CAOC': { run: () => thisCall, set: (args) => (args.number(0) === 0 ? thisCall : mode.write(args)) },
    '+CACM': {
      read: () => `+CACM: "${meters['+CACM']}"`,
      set: (args) => {
        modem.sim.verifyPin2(args.text(0));
        meters['+CACM'] = '000000';
      },
      test: '',
    },
    '+CAMM': {
      read: () => `+CAMM: "${meters['+CAMM']}"`,
      set: (args) => {
        if (!/^[\dA-F]{1,6}$/i.test(args.text(0))) throw cme(50);
        modem.sim.verifyPin2(args.text(1, '', ''));
        meters['+CAMM'] = args.text(0).toUpperCase().padStart(6, '0');
      },
      test: '',
    },
  });
  port.guard(Object.keys(meters), () => modem.sim.need());
}

/** Ensemble S8. The card keeps its own locks; the keypad's and the network's are added here. */
function addLocks({ port, sim }: Modem): void {
  const locked = new Set<string>();
  const codes = { phone: LOCK_CODE, barring: LOCK_CODE };
  const verify = (facility: string, given: string): keyof typeof codes => {
    const code = facility === 'CS' || facility === 'PS' ? 'phone' : 'barring';
    if (given !== codes[code]) throw cme(16);
    return code;
  };
  const networks = [...BARRING, ...Object.keys(BARRING_GROUPS)];
  const lockable = `(${['CS', 'SC', 'FD', ...networks].map((name) => `"${name}"`).join()})`;
  const changeable = ['PS', 'SC', 'P2', ...networks].map((name) => `"${name}"`);
  const lock = (args: Args): Reaction => {
    const facility = args.text(0, lockable).toUpperCase();
    if (facility === 'SC' || facility === 'FD') return sim.lockFacility(args);
    const mode = args.number(1, facility in BARRING_GROUPS ? '(0)' : '(0-2)');
    if (mode === 2) return `+CLCK: ${Number(locked.has(facility))}${facility === 'CS' ? '' : ',1'}`;
    if (facility !== 'CS') verify(facility, args.text(2));
    for (const name of BARRING_GROUPS[facility] ?? [facility]) locked[mode === 1 ? 'add' : 'delete'](name);
  };
  const change = (args: Args): void => {
    const facility = args.text(0, `(${changeable.join()})`).toUpperCase();
    if (facility === 'SC' || facility === 'P2') sim.changeCode(args);
    else codes[verify(facility, args.text(1))] = args.text(2);
  };
  port.define({
    '+CLCK': { set: lock, test: lockable },
    '+CPWD': { set: change, test: changeable.map((name) => `(${name},8)`).join() },
    '+CMAR': {
      ...taking(',(0,1)', 1, (args) => {
        verify('PS', args.text(0));
        port.after(NETWORK_MS, () => {
          port.reset('all');
          port.restart();
        });
      }),
      test: '',
    },
  });
}
