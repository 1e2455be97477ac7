import { Args, cme } from '../../modem-simulator/at';
import { hexOf } from '../../modem-simulator/character-set';
import { STATUS } from '../../modem-simulator/message-store';
import type { Modem } from '../../modem-simulator/modem';
import { clamp } from '../../modem-simulator/radio';
import { check, reporter, taking } from '../../modem-simulator/shorthand';
import type { Battery } from './battery';
import type { Calls } from './calls';

const LOG = 'Customisation finished: 14 files, no errors.';
const PROFILES = ['Normal', 'Meeting', 'Car', 'Outdoors', 'Handsfree', 'Home', 'Office'];
const MAX_NAME = 12;

/** The status bar, in the order of the manual's `+CIEV` table. */
export function addIndicators(modem: Modem, battery: Battery, calls: Calls): void {
  const { port, network, radio, messages, sim } = modem;
  const roaming = (): boolean => /,5\b/.test(String(port.answer({ name: '+CREG', verb: 'read', args: new Args([]) })));
  const indicators: Record<string, () => number | boolean> = {
    battchg: () => Math.round(battery.percent / 20),
    signal: () => (network.hearing ? clamp(Math.round((radio.rssiDbm + 113) / 11), 0, 5) : 0),
    batterywarning: () => battery.percent <= 10,
    chargerconnected: () => battery.charger,
    service: () => network.registered,
    sounder: () => false,
    message: () => messages.store(2).list(STATUS.unread).length > 0,
    call: () => calls.busy,
    vox: () => false,
    roam: roaming,
    smsfull: () => messages.store(2).full,
  };
  const values = (): number[] => Object.values(indicators).map((read) => Number(read()));
  const events = port.setting('+CMER', '(0,3),(0,2),(0),(0,1),(0)', '0,0,0,0,0');
  const described = Object.keys(indicators).map((name, at) => `("${name}",(0-${at < 2 ? 5 : 1}))`);
  port.define({ '+CIND': { read: () => `+CIND: ${values().join()}`, test: described.join() } });
  let shown = values();
  const reportChanges = (): void => {
    const before = shown;
    shown = values();
    if (events.number(0) !== 3 || events.number(3) !== 1) return;
    for (const [at, value] of shown.entries()) if (value !== before[at]) port.report(`+CIEV: ${at + 1},${value}`);
  };
  for (const source of [battery, calls, network]) source.changed.on(reportChanges);

  const reportState = reporter(port, '*SEFUNC');
  const state = (): string => `2,${(sim.state === 'pin' ? 1 : 0) + 4 + (port.stored('+CFUN').number() === 1 ? 8 : 0)}`;
  const readState = (): string => `*SEFUNC: ${port.stored('*SEFUNC').number()},${state()}`;
  port.define({
    '*SEFUNC': {
      read: readState,
      set: (args) => {
        port.stored('*SEFUNC').write(args);
        return readState();
      },
      test: '(0,1),(0-2),(0-31)',
    },
  });
  network.changed.on(() => reportState(`*SEFUNCI: ${state()}`));
  const reportPin = reporter(port, '*EPEE');
  sim.changed.on(() => sim.state === 'ready' && reportPin('*EPEV'));
}

export function addKeypad({ port }: Modem): void {
  const control = port.setting('+CMEC', '(0-2),(0-2),(0-2)', '2,0,0');
  /** `action` is that of `*EKEY`: 0 presses, 1 releases, and 2 does both. */
  const strike = (key: string, action: number): void => {
    if (control.number(0) === 0) throw cme(3);
    const events = port.stored('+CMER');
    if (events.number(0) !== 3 || events.number(1) !== 2) return;
    const code = key.length === 1 ? key.charCodeAt(0) : `"${key}"`;
    for (const down of action === 2 ? [1, 0] : [1 - action]) port.report(`+CKEV: ${code},${down}`);
  };
  const type = (args: Args): void => {
    check(args, ',(0-255),(0-255)');
    for (const [key] of args
      .text(0)
      .replace(/;[^;]*;/g, '')
      .matchAll(/:?./g))
      strike(key, 2);
  };
  const press = (args: Args): void => {
    if (args.raw.length !== 1 + 2 * args.number(0, '(1-20)')) throw cme(50);
    for (let at = 1; at < args.raw.length; at += 2) strike(args.text(at), args.number(at + 1, '(0-2)'));
  };
  port.setting('*ESKL', '(0,1)', '0', { saved: true });
  port.setting('*ESKS', '(0-2)', '0', { saved: true });
  const language = port.setting('+CLAN', '("AUTO","en","sv","de","fr","es")', '"en"', { saved: true });
  const keyLock = port.setting('*SEDISKL', '(0,1)', '0');
  port.define({
    '+CKPD': { set: type, test: '' },
    '*EKEY': { set: press, test: '(1-20),("0"-"9","#","*"),(0-2)' },
    '*EKSE': taking('(0-65535)'),
    '+CLAN': { read: () => `+CLAN: "${language.text() === 'AUTO' ? 'en' : language.text()}"` },
    '*SEDISKL': {
      set: (args) => {
        keyLock.write(args);
        return `*SEDISKL: ${keyLock.text()}`;
      },
    },
  });
}

export function addProfiles(modem: Modem): void {
  const { port } = modem;
  const names = [...PROFILES];
  const range = `(1-${names.length})`;
  const active = port.setting('*EAPS', range, '1', { saved: true, test: `${range},${MAX_NAME}` });
  const rename = (args: Args): void => {
    if (active.number() === 1) throw cme(3);
    if (args.text(0).length > MAX_NAME) throw cme(24);
    names[active.number() - 1] = args.text(0);
  };
  port.define({
    '*EAPS': { read: () => `*EAPS: ${active.number()},"${names[active.number() - 1]}"` },
    '*EAPN': { set: rename, read: () => names.map((name, at) => `*EAPN: ${at + 1},"${name}"`), test: String(MAX_NAME) },
  });
}

/** The phone's memories and the SIM's toolkit, which has no applications. */
export function addStorage({ port, sim }: Modem): void {
  port.setting('*ECDF', '(32528,32544,32579)', '32544');
  port.setting('*STKC', '(0,1),', '0,"0F0100001F"', { test: '(0,1),20' });
  port.define({
    '*EMEM': { run: '21495808,35651584,9437184,4194304,524288', test: '' },
    '*SEMCM': { run: '402653184,511705088', test: '' },
    '*SEPING': { run: '', test: '' },
    '*SELOG': { run: () => [`*SELOG: ${hexOf(Buffer.from(LOG))}`, `*SELOG: 0,${LOG.length}`], test: '' },
    '*STKE': taking('', 1, () => '*STKE: ""'),
    '*STKR': taking(''),
  });
  port.guard(['*STKE', '*STKR'], () => sim.need());
}
