// What the modem is, its supply, its clock, its radio's switch, and its restarts.
import { sleep } from '#shared/clock';
import type { JobResult } from '#shared/model/job';
import type { Action, Fact } from '#shared/model/site';
import type { AnswerOf } from '../../at/queries';
import type { ActionCall } from '../../device';
import { readBack, unverified, verified } from '../../kit/outcomes';
import type { View } from '../../kit/part';
import { type Condition, localTime, noticed } from '../conditions';
import { ask, type Modem, type ModemPart, SERIAL_NUMBER, writesTo } from '../modem';
import { settingFor, whereFitted } from '../settings';

const [MAKER, MODEL, VERSION] = [ask('AT+CGMI'), ask('AT+CGMM'), ask('AT+CGMR')];
export const IDENTITY = [SERIAL_NUMBER, MAKER, MODEL, VERSION];
export const RADIO = ask('AT+CFUN?');
export const SUPPLY = ask('AT+CBC');
export const CLOCK = ask('AT+CCLK?');

const LOW_BATTERY_PERCENT = 15;
const LEVELS_OFF = [0, 2, 3, 4];
const FULL = 1;
const STARTS_WITHIN_MS = 20_000;

const RADIO_ON: Action = {
  id: 'radioOn',
  panel: 'overview',
  label: 'Turn the radio on',
  risk: 'disruptive',
  consequence: 'The modem transmits, and joins a network.',
};
const RESTART: Action = {
  id: 'restart',
  panel: 'firmware',
  label: 'Restart the modem',
  risk: 'disruptive',
  consequence: 'Every connection ends, and the modem is off the network for a while. A SIM with a PIN will ask for it.',
};

export function radioTrouble(fun: number | null | undefined): Condition | undefined {
  if (!LEVELS_OFF.includes(fun ?? FULL)) return undefined;
  return {
    code: 'radio-off',
    severity: 'major',
    title: 'Radio off',
    text: 'The modem is not at full functionality',
    advice: 'Turn the radio on, unless it was switched off for a reason.',
    panel: 'overview',
  };
}

export const isRadioOff = (modem: Modem): boolean => radioTrouble(modem.replies.value(RADIO)?.fun) !== undefined;

export function supplyTrouble({ supply, chargePercent }: AnswerOf<typeof SUPPLY>): Condition | undefined {
  if (supply === 3) {
    const advice = 'Check the supply, its cable and the battery.';
    return { code: 'power-fault', severity: 'major', title: 'Power fault', text: 'Calls are inhibited', advice };
  }
  // A module with no battery often says 0,0.
  if (supply !== 0 || !chargePercent || chargePercent > LOW_BATTERY_PERCENT) return undefined;
  const text = `${chargePercent} % left`;
  return { code: 'battery-low', severity: 'minor', title: 'Battery low', text, advice: 'Connect the supply.' };
}

/** Some makers repeat the name of what was asked. */
const unlabelled = (text: string): string => text.replace(/^(?:manufacturer|model|revision|version) *: */i, '');
const toTheMinute = (iso: string): string =>
  iso
    .replace('T', ' ')
    .replace(/:\d\d([+-].*)?$/, ' $1')
    .trim();

export function equipmentPart(modem: Modem): ModemPart {
  const { replies } = modem;
  const canRestart = modem.form('AT+CFUN=').params.some(({ name }) => name === 'reset');

  function supplyFacts(): Fact[] {
    const { supply, chargePercent: percent } = replies.value(SUPPLY) ?? {};
    const charge = { id: 'battery', label: 'Battery', ...(typeof percent === 'number' && { fraction: percent / 100 }) };
    return [
      ...modem.fact(SUPPLY, 'supply', { tone: (code) => (code === 3 ? 'bad' : undefined) }),
      ...(supply === 0 || supply === 1 ? modem.fact(SUPPLY, 'chargePercent', charge) : []),
      ...modem.fact(SUPPLY, 'voltageMv').filter(({ text }) => text !== null),
    ];
  }

  function restarts(): Condition[] {
    if (modem.restartedAt === undefined) return [];
    const text = `Noticed at ${localTime(modem.restartedAt).slice(11)}`;
    const advice = 'If nobody restarted it, check that its supply holds up while it transmits.';
    return [{ code: 'restart', severity: 'warning', title: 'Modem restarted', text, advice }];
  }

  function view(): View {
    const off = isRadioOff(modem);
    const { imei = null, serial = null } = replies.value(SERIAL_NUMBER) ?? {};
    const models = modem.fact(MODEL, 'text', { id: 'model', words: unlabelled });
    const model = models[0]?.text ?? null;
    const identity = [
      ...modem.fact(MAKER, 'text', { id: 'manufacturer', words: unlabelled }),
      ...models,
      ...modem.fact(SERIAL_NUMBER, serial ? 'serial' : 'imei'),
    ];
    const state = [
      ...modem.fact(RADIO, 'fun', { id: 'radio', label: 'Radio', ...(off && { tone: 'bad' }) }),
      ...supplyFacts(),
      ...modem.fact(CLOCK, 'iso', { id: 'clock', label: 'Clock', words: toTheMinute }),
    ];
    const version = replies.value(VERSION)?.text;
    return {
      identity: { model, name: null, id: imei, serial: imei ?? serial },
      facts: [
        { id: 'identity', panel: 'overview', title: 'Identity', facts: identity },
        { id: 'equipment', panel: 'overview', title: 'Equipment', facts: state },
      ],
      firmware: replies.get(VERSION) ? [{ component: 'firmware', version: version ? unlabelled(version) : null }] : [],
      nodes: replies.get(SERIAL_NUMBER)
        ? [{ id: modem.id, name: 'This modem', model, state: 'ok', role: 'Modem', facts: [], details: identity }]
        : [],
      actions: [
        ...(off ? [RADIO_ON] : []),
        ...(canRestart ? [RESTART] : []),
        { id: 'dismissRestart', panel: 'alarms', label: 'Dismiss', on: 'alarm', only: ['restart'], risk: 'read' },
      ],
      banners: off ? [{ id: 'radio-off', tone: 'warning', text: 'The radio is off.', action: RADIO_ON.id }] : [],
    };
  }

  /** Only a modem that announces its start can show that it has restarted. */
  async function restart({ wire, job }: ActionCall): Promise<JobResult> {
    const sentAt = modem.now();
    await wire.ask(modem.line('AT+CFUN=', { fun: FULL, reset: 1 }));
    const announces = modem.book.catalog.reports.some(({ name }) => modem.book.report(name)?.restart);
    while (announces && modem.now() - sentAt < STARTS_WITHIN_MS) {
      await sleep(job.clock, 250, job.signal);
      if ((modem.restartedAt ?? -Infinity) >= sentAt) return verified('The modem has restarted.');
    }
    return unverified('The modem accepted the restart. It has given no sign of a new start.');
  }

  const port = { screen: 'modem', group: 'Serial port', cutsLink: true };
  return {
    polls: [
      { name: 'identity', panels: ['overview', 'firmware'], run: modem.reads(...IDENTITY) },
      { name: 'equipment', panels: ['overview'], everyMs: 20_000, run: modem.reads(RADIO, SUPPLY, CLOCK) },
    ],
    view,
    conditions() {
      const [radio, supply] = [replies.get(RADIO), replies.get(SUPPLY)];
      const [off, unpowered] = [radioTrouble(radio?.data?.fun), supply?.data && supplyTrouble(supply.data)];
      return [
        ...(off ? [{ ...off, raw: radio?.raw }] : []),
        ...(unpowered ? [{ ...unpowered, raw: supply?.raw }] : []),
        ...restarts(),
      ];
    },
    claims: () => noticed('stays-up', 'The modem has not restarted', restarts()),
    observe(observation) {
      if (!observation.error && writesTo(observation, RADIO, CLOCK)) modem.context.refresh('equipment');
    },
    observeReport({ line, at }) {
      if (modem.book.report(line)?.restart) modem.restartedAt = at;
    },
    actions: {
      async radioOn(call) {
        await call.wire.ask(modem.line('AT+CFUN=', { fun: FULL }));
        return readBack(call, RADIO, {
          shows: ({ fun }) => fun === FULL,
          done: 'The radio is on.',
          undone: 'The modem accepted the command, but its radio is still off.',
          next: 'Check whether the board holds it in flight mode.',
          withinMs: 5000,
        });
      },
      restart,
      async dismissRestart() {
        modem.restartedAt = undefined;
        return undefined;
      },
    },
    screens: [{ id: 'modem', title: 'Modem' }],
    settings: whereFitted(
      modem,
      settingFor(modem, ask('AT+CTZU?'), {
        id: 'zoneFromNetwork',
        screen: 'modem',
        group: 'Clock',
        label: 'Time zone from the network',
      }),
      settingFor(modem, ask('AT+IFC?'), { id: 'flowControl', ...port, label: 'Flow control', restore: 'on-request' }),
      settingFor(modem, ask('AT+IPR?'), { id: 'baud', ...port, label: 'Baud rate', restore: 'never' }),
    ),
  };
}
