import { Args, type AtPort, cme, type Reaction, type Setting } from '../../modem-simulator/at';
import { check, perKey, reporter, taking, UINT32 } from '../../modem-simulator/shorthand';
import type { Calls } from './calls';

const PLAYER_STATES: Record<number, number> = { 69: 0, 68: 1, 70: 2 };
const MIME = /^application\/SEMC\.(audio(player|recorder)|FMtuner|video(player|recorder)|image(viewer|recorder))$/;
const FUNCTIONS: Record<number, string> = {
  0: '(0-9)',
  1: '(0-5)',
  2: '(0-9)',
  3: '(0-5)',
  4: '(0-5)',
  6: '(0-10)',
  7: '(0,1)',
  8: '(0-2,255)',
  9: '(0,255)',
  10: '(0)',
  11: '(0)',
};
const MAX_BOOKMARKS = 25;

export function addSound(port: AtPort, calls: Calls): void {
  port.setting('+CSIL', '(0,1)', '0', { saved: true });
  port.setting('*SESP', '(0,1)', '0');
  perKey(port, '*EVAA', [0, 1, 2]);
  perKey(port, '*EMWS', [0, 1, 2]);

  const reportVolume = reporter(port, '*SEVOLIR');
  const volume = (name: string, sound: number, ranges: string, initial: string): Setting =>
    port.setting(name, ranges, initial, { saved: true, changed: () => reportVolume(`*SEVOLI: ${level(sound)}`) });
  const sounds = [
    volume('+CRSL', 1, '(0-8,255),(1,2,4)', '5,1'),
    volume('+CLVL', 2, '(0-8)', '4'),
    volume('*SEVOL', 3, '(0-15)', '9'),
  ];
  const level = (sound: number): string =>
    `${sound},${Math.min(sounds[sound - 1]?.number() ?? 0, sound === 3 ? 15 : 8)}`;
  const levels = (prefix: string): string[] => [1, 2, 3].map((sound) => `${prefix}: ${level(sound)}`);

  let player = 0;
  const reportPlayer = reporter(port, '*SEAVRCIR');
  const reportAudio = reporter(port, '*SEAULS');
  const subscriptions = port.setting('*SEMMIR', UINT32, '0');
  const audio = (): string => (calls.busy ? '1,1' : player === 1 ? '1,2' : '0,0');
  const readAudio = (): string => `*SEAULS: ${port.stored('*SEAULS').number()},${audio()}`;
  const remote = (args: Args): void => {
    const next = PLAYER_STATES[args.number(0)];
    if (next === undefined || next === player || args.number(1) === 1) return;
    player = next;
    reportPlayer(`*SEAVRCI: ${player}`);
    reportAudio(`*SEAULSI: ${audio()}`);
    if (player === 1 && subscriptions.number() & 1) port.report('*SEMMII: 1,"The Repeaters"');
    if (player === 1 && subscriptions.number() & 2) port.report('*SEMMII: 2,"Leaky Feeder"');
  };

  port.define({
    '+CRMP': taking('(0-5),(0-8),(0,1)'),
    '*SEVOL': {
      read: () => levels('*SEVOL'),
      set: (args) => {
        const sound = args.number(0, '(1-3)');
        sounds[sound - 1]?.write(new Args([args.text(1, sound === 3 ? '(0-15)' : '(0-8)')]));
      },
      test: () => ['*SEVOL: 1,(0-8)', '*SEVOL: 2,(0-8)', '*SEVOL: 3,(0-15)'],
    },
    '*SEVOLIR': {
      set: (args) => {
        port.stored('*SEVOLIR').write(args);
        return levels('*SEVOLIR');
      },
    },
    '*SEAULS': {
      read: readAudio,
      set: (args) => {
        port.stored('*SEAULS').write(args);
        return readAudio();
      },
    },
    '*SEAVRC': { ...taking('(48,49,64-70,72,73,75,76),(1-3)', 2, remote), test: '(48,49,64-70,72,73,75,76)' },
  });
}

export function addApplications(port: AtPort): void {
  let running = '';
  const reportApplication = reporter(port, '*SEAPPIR');
  const bookmarks = new Set(['http://wap.example']);
  port.setting('*EWDT', '(15-300)', '60', { saved: true });
  port.setting('*EWCT', '(60-300)', '120', { saved: true });
  const bookmark = (args: Args): void => {
    check(args, '(0,1),,', 2);
    if (args.number(0) === 0) {
      if (!bookmarks.delete(args.text(1))) throw cme(22);
    } else if (bookmarks.size < MAX_BOOKMARKS) bookmarks.add(args.text(1));
    else throw cme(20);
  };
  port.define({
    '*EAPP': {
      set: (args) => void args.number(1, FUNCTIONS[args.number(0, '(0-4,6-11)')], 0),
      test: () => Object.entries(FUNCTIONS).map((pair) => `*EAPP: ${pair.join()}`),
    },
    '*SEAPP': {
      ...taking(',(0-2)', 2, (args) => {
        if (!MIME.test(args.text(0))) throw cme(4);
        running = args.number(1) === 0 ? '' : args.text(0);
        reportApplication(`*SEAPPI: "${args.text(0)}",${args.number(1)}`);
      }),
      test: '(0-2)',
    },
    '*SEAPPIR': {
      set: (args) => {
        port.stored('*SEAPPIR').write(args);
        return `*SEAPPIR: "${running}",${running ? 1 : 0}`;
      },
    },
    '*EWBA': { set: bookmark, read: () => `*EWBA: ${bookmarks.size}`, test: `(0,1),120,20,${MAX_BOOKMARKS}` },
  });
  addJava(port);
}

/** Each application is a suite of its own, with the same number. */
function addJava(port: AtPort): void {
  const installed = new Map([[65_537, { name: 'Calculator', running: false }]]);
  const act = (args: Args): Reaction => {
    const action = args.number(0, '(1-6)');
    if (action === 1 || action === 5) {
      const listed = [...installed].filter(([, { running }]) => running || action === 1);
      return listed.map(([id, { name }]) => `*EJAVA: "${name}",${id}`);
    }
    if (action === 3) {
      const name = /([^/]+)\.ja[dr]$/i.exec(args.text(1))?.[1];
      if (!name) throw cme(22);
      installed.set(Math.max(65_536, ...installed.keys()) + 1, { name, running: false });
      return;
    }
    const application = installed.get(args.number(1));
    if (!application) throw cme(22);
    application.running = action === 4;
    if (action === 2) installed.delete(args.number(1));
  };
  port.define({ '*EJAVA': { set: act, test: '(1-6)' } });
}
