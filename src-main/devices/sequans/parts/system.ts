// The radio's temperature, and how the modem starts (chapters 8, 9 and 13).
import { type Condition, holdsUnless, warns } from '../../cellular/conditions';
import { answerIn, type Modem, type ModemPart, writesTo } from '../../cellular/modem';
import { settingFor, whereFitted } from '../../cellular/settings';
import { type Claim, holds, optionalClaim, unknown } from '../../kit/claims';
import type { SettingEntry } from '../../kit/settings';
import { HOST_DETAILS, hostValue } from '../catalog/system';
import { ask, line } from '../commands';

export const AUTO_CONNECT = ask('AT+SQNAUTOCONNECT?');
const AUTO_INTERNET = ask('AT+SQNAUTOINTERNET?');
const [TEMPERATURE, MODE, HOME_NETWORK] = [ask('AT+SMDTH'), ask('AT+SQNCTM?'), ask('AT+SQNHPLMN?')];
/** The manual gives no limit. This is the top of the usual industrial range. */
const HOT_C = 85;
const COOLED_C = 80;

function heatTrouble(celsius: number, before?: Condition): Condition | undefined {
  if (celsius < (before ? COOLED_C : HOT_C)) return undefined;
  const text = `The radio was last at ${celsius} °C`;
  const advice = "Check the cabinet's fans and vents, and whether the sun is on it.";
  return { code: 'overheating', severity: 'major', title: 'Modem too hot', text, advice, panel: 'overview' };
}

function hostSettings(modem: Modem): SettingEntry[][] {
  return [0, 1].flatMap((instance) =>
    Object.entries(HOST_DETAILS).map(([detail, label]) =>
      settingFor(modem, ask('AT+SQNOMAHDEV?'), {
        id: `hostProduct/${instance}/${detail}`,
        screen: 'management',
        group: `Host product ${instance}`,
        params: [{ ...hostValue, label }],
        restore: 'on-request',
        valuesIn({ details }) {
          const row = details.find((each) => each.instance === instance && each.detail === Number(detail));
          return row && { value: row.value ?? '' };
        },
        lines: ({ value }) => [line('AT+SQNOMAHDEV=', { instance, detail, value })],
      }),
    ),
  );
}

export function systemPart(modem: Modem): ModemPart {
  let hot: Condition | undefined;

  const claims: Claim[] = [
    optionalClaim('field-mode', 'The modem is in no test mode', async ({ read }) => {
      const { mode } = await read(MODE);
      if (!modem.documents(MODE, 'mode', mode)) return unknown(`${mode} is reserved.`, { id: 'unread/operator-mode' });
      if (!mode.endsWith('conformance')) return holds();
      const title = 'The modem is in a conformance test mode';
      const advice = "Choose Standard or the operator's own mode, then restart.";
      return holdsUnless({ code: 'test-mode', severity: 'major', title, advice, panel: 'settings' });
    }),
    optionalClaim('auto-connect', 'The radio comes on by itself after a power cut', async ({ read }) => {
      const { autoConnect } = await read(AUTO_CONNECT);
      if (autoConnect !== 0) return autoConnect === 1 ? holds() : unknown(`${autoConnect} is neither on nor off.`);
      const advice = 'Have the radio come on at start-up, unless the host turns it on itself.';
      return warns('no-auto-connect', 'The radio will stay off after a power cut', advice, 'settings');
    }),
    optionalClaim('auto-internet', 'The internet context comes up by itself', async ({ read }) => {
      const { autoInternet } = await read(AUTO_INTERNET);
      if (autoInternet !== 0) return autoInternet === 1 ? holds() : unknown(`${autoInternet} is neither on nor off.`);
      const advice = 'Have it come up after attaching, unless the host brings it up itself.';
      return warns('no-auto-internet', 'The internet context may stay down after the next attach', advice, 'settings');
    }),
    optionalClaim('temperature', 'The radio is not too hot', async ({ read }) => {
      const { temperatureC } = await read(TEMPERATURE);
      return holdsUnless(heatTrouble(temperatureC, hot), `${temperatureC} °C`);
    }),
  ];

  const startUp = (id: string, label: string) => ({ id, screen: 'modem', group: 'Start-up', label });
  return {
    polls: [
      { name: 'temperature', panels: ['overview'], everyMs: 20_000, run: modem.reads(TEMPERATURE) },
      { name: 'set-up', panels: ['overview'], everyMs: 120_000, run: modem.reads(MODE, AUTO_CONNECT, HOME_NETWORK) },
    ],
    observe(observation) {
      const celsius = answerIn(TEMPERATURE, observation)?.temperatureC ?? null;
      if (celsius !== null) hot = heatTrouble(celsius, hot);
      if (writesTo(observation, MODE, AUTO_CONNECT)) modem.context.refresh('set-up');
    },
    view() {
      const equipment = [
        ...modem.fact(TEMPERATURE, 'temperatureC', { id: 'temperature', ...(hot && { tone: 'bad' }) }),
        ...modem.fact(MODE, 'mode', { id: 'operatorMode' }),
        ...modem.fact(AUTO_CONNECT, 'autoConnect'),
      ];
      const home = modem.fact(HOME_NETWORK, 'longName', { id: 'homeNetwork', label: 'Home network' });
      return {
        facts: [
          { id: 'equipment', panel: 'overview', title: 'Equipment', facts: equipment },
          { id: 'network', panel: 'overview', title: 'Network', facts: home.filter(({ text }) => text) },
        ],
      };
    },
    conditions: () => (hot ? [hot] : []),
    claims: () => claims,
    screens: [{ id: 'management', title: 'Device management', help: "What the operator's LwM2M server is told." }],
    settings: whereFitted(
      modem,
      settingFor(modem, AUTO_CONNECT, { ...startUp('autoConnect', 'Radio on at start-up'), only: ['autoConnect'] }),
      settingFor(modem, AUTO_INTERNET, startUp('autoInternet', 'Internet context up after attaching')),
      settingFor(modem, MODE, { ...startUp('operatorMode', 'Operator mode'), awaits: 'restart' }),
      ...hostSettings(modem),
    ),
  };
}
