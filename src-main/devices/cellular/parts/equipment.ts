// What the modem is, its supply, its clock, its radio's switch, and its restarts.
import type { Finding } from '#shared/model/finding';
import type { Action, Fact } from '#shared/model/site';
import type { Wire } from '../../../session/wire';
import { localTime } from '../conditions';
import type { Modem } from '../modem';
import type { Condition, Part, View } from '../part';
import { settingOf } from '../settings';

const IDENTITY = ['AT+CGSN', 'AT+CGMI', 'AT+CGMM', 'AT+CGMR'];
const LOW_BATTERY_PERCENT = 15;
const CLOCK_TOLERANCE_MS = 300_000;
const RADIO_OFF = [0, 2, 3, 4];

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

export function isRadioOff(modem: Modem): boolean {
  return RADIO_OFF.includes(modem.number('AT+CFUN?', 'fun') ?? 1);
}

export function equipmentPart(modem: Modem): Part {
  const { context } = modem;
  let clockOffsetMs: number | undefined;
  // Some makers repeat the name of what was asked.
  const words = (head: string): string | null =>
    modem.text(head, 'text')?.replace(/^(?:manufacturer|model|revision|version) *: */i, '') ?? null;
  const named = (head: string, id: string): Fact[] => modem.fact(head, 'text', { id, text: words(head) });
  const canRestart = modem.command('AT+CFUN')?.forms.some(({ params }) => params.some(({ name }) => name === 'reset'));

  function supplyFacts(): Fact[] {
    const percent = modem.number('AT+CBC', 'chargePercent');
    const fitted = [0, 1].includes(modem.number('AT+CBC', 'supply') ?? -1);
    return [
      ...modem.fact('AT+CBC', 'supply'),
      ...(fitted
        ? modem.fact('AT+CBC', 'chargePercent', {
            id: 'battery',
            label: 'Battery',
            ...(percent !== null && { fraction: percent / 100 }),
          })
        : []),
      ...modem.fact('AT+CBC', 'voltageMv').filter(({ text }) => text !== null),
    ];
  }

  function conditions(): Condition[] {
    const found: Condition[] = [];
    if (isRadioOff(modem)) {
      const raw = modem.answer('AT+CFUN?')?.lines.join();
      const advice = 'Turn the radio on, unless it was switched off for a reason.';
      found.push({
        code: 'radio-off',
        severity: 'major',
        title: 'Radio off',
        text: 'The modem is not at full functionality',
        advice,
        panel: 'overview',
        raw,
      });
    }
    const percent = modem.number('AT+CBC', 'chargePercent');
    // A module with no battery often says 0,0.
    if (modem.number('AT+CBC', 'supply') === 0 && percent && percent <= LOW_BATTERY_PERCENT) {
      found.push({
        code: 'battery-low',
        severity: 'minor',
        title: 'Battery low',
        text: `${percent} % left`,
        advice: 'Connect the supply.',
      });
    }
    if (modem.restartedAt !== undefined) {
      const advice = 'If nobody restarted it, check that its supply holds up while it transmits.';
      found.push({
        code: 'restart',
        severity: 'warning',
        title: 'Modem restarted',
        text: `Noticed at ${localTime(modem.restartedAt).slice(11)}`,
        advice,
      });
    }
    return found;
  }

  function view(): View {
    const off = isRadioOff(modem);
    const model = words('AT+CGMM');
    const time =
      modem
        .text('AT+CCLK?', 'iso')
        ?.replace('T', ' ')
        .replace(/:\d\d([+-].*)?$/, ' $1')
        .trim() ?? null;
    const identity = [
      ...named('AT+CGMI', 'manufacturer'),
      ...named('AT+CGMM', 'model'),
      ...modem.fact('AT+CGSN', modem.text('AT+CGSN', 'serial') ? 'serial' : 'imei'),
    ];
    const state = [
      ...modem.fact('AT+CFUN?', 'fun', { id: 'radio', label: 'Radio', ...(off && { tone: 'bad' }) }),
      ...supplyFacts(),
      ...modem.fact('AT+CCLK?', 'iso', { id: 'clock', label: 'Clock', text: time }),
    ];
    return {
      facts: [
        { id: 'identity', panel: 'overview', title: 'Identity', facts: identity },
        { id: 'equipment', panel: 'overview', title: 'Equipment', facts: state },
      ],
      firmware: modem.answer('AT+CGMR') ? [{ component: 'firmware', version: words('AT+CGMR') }] : [],
      nodes: modem.answer('AT+CGSN')
        ? [{ id: modem.id, name: 'This modem', model, state: 'ok', role: 'Modem', facts: [], details: identity }]
        : [],
      conditions: conditions(),
      actions: [
        ...(off ? [RADIO_ON] : []),
        ...(canRestart ? [RESTART] : []),
        { id: 'dismissRestart', panel: 'alarms', label: 'Dismiss', on: 'alarm', only: ['restart'], risk: 'read' },
      ],
      banners: off ? [{ id: 'radio-off', tone: 'warning', text: 'The radio is off.', action: RADIO_ON.id }] : [],
    };
  }

  async function readAll(wire: Wire, heads: string[]): Promise<void> {
    for (const head of heads) await modem.read(wire, head);
  }

  return {
    polls: [
      { name: 'identity', panels: ['overview', 'firmware'], run: (wire) => readAll(wire, IDENTITY) },
      {
        name: 'equipment',
        panels: ['overview'],
        everyMs: 20_000,
        run: (wire) => readAll(wire, ['AT+CFUN?', 'AT+CBC', 'AT+CCLK?']),
      },
    ],
    view,
    observe({ head, error, data }) {
      if (IDENTITY.includes(head)) {
        const serial = modem.text('AT+CGSN', 'imei') ?? modem.text('AT+CGSN', 'serial');
        context.update({
          identity: { model: words('AT+CGMM'), name: null, id: modem.text('AT+CGSN', 'imei'), serial },
        });
      }
      if (head === 'AT+CCLK?')
        clockOffsetMs = data?.iso ? Date.parse(String(data.iso)) - context.clock.now() : undefined;
      if (!error && (head === 'AT+CFUN=' || head === 'AT+CCLK=')) context.refresh('equipment');
    },
    observeReport({ line, at }) {
      if (modem.book.report(line)?.restart) modem.restartedAt = at;
    },
    actions: {
      async radioOn({ wire }) {
        await wire.ask('AT+CFUN=1');
        await modem.read(wire, 'AT+CFUN?');
        return { message: 'The radio is on.' };
      },
      async restart({ wire }) {
        await wire.ask('AT+CFUN=1,1');
        return { message: 'The modem is restarting.' };
      },
      async dismissRestart() {
        modem.restartedAt = undefined;
        return undefined;
      },
    },
    screens: [{ id: 'modem', title: 'Modem' }],
    settings: [
      ...settingOf(modem, 'AT+CTZU', {
        id: 'zoneFromNetwork',
        screen: 'modem',
        group: 'Clock',
        label: 'Time zone from the network',
      }),
      ...settingOf(modem, 'AT+IFC', {
        id: 'flowControl',
        screen: 'modem',
        group: 'Serial port',
        label: 'Flow control',
        restore: 'on-request',
        cutsLink: true,
      }),
      ...settingOf(modem, 'AT+IPR', {
        id: 'baud',
        screen: 'modem',
        group: 'Serial port',
        label: 'Baud rate',
        restore: 'never',
        cutsLink: true,
      }),
    ],
    async check(): Promise<Finding[]> {
      if (clockOffsetMs === undefined || Math.abs(clockOffsetMs) <= CLOCK_TOLERANCE_MS) return [];
      const fix = { text: 'Let it take the time from the network, or set it with AT+CCLK.', panel: 'settings/modem' };
      return [
        {
          id: 'clock',
          severity: 'warning',
          text: "The modem's clock differs from the laptop's",
          evidence: modem.answer('AT+CCLK?')?.lines ?? [],
          fix,
        },
      ];
    },
  };
}
