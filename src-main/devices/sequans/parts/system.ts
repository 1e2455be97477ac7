// The radio's temperature, and how the modem starts (chapters 8, 9 and 13).
import { toWire } from '#shared/catalog/values';
import type { Finding } from '#shared/model/finding';
import type { Wire } from '../../../session/wire';
import type { Modem } from '../../cellular/modem';
import type { Condition, Part } from '../../cellular/part';
import { type ModemSetting, settingOf } from '../../cellular/settings';
import { HOST_DETAILS, hostValue } from '../catalog/system';

const TEMPERATURE = 'AT+SMDTH';
const AUTO_CONNECT = 'AT+SQNAUTOCONNECT?';
const MODE = 'AT+SQNCTM?';
/** The manual gives no limit. This is the top of the usual industrial range. */
const HOT_C = 85;
const COOLED_C = 80;

function hostSettings(modem: Modem): ModemSetting[] {
  return [0, 1].flatMap((instance) =>
    Object.entries(HOST_DETAILS).flatMap(([detail, label]) =>
      settingOf(modem, 'AT+SQNOMAHDEV', {
        id: `hostProduct/${instance}/${detail}`,
        screen: 'management',
        group: `Host product ${instance}`,
        label,
        params: [{ ...hostValue, label }],
        restore: 'on-request',
        valuesIn({ details }) {
          const rows = Array.isArray(details) ? details : [];
          const row = rows.find((each) => each.instance === instance && each.detail === Number(detail));
          return row && { value: String(row.value ?? '') };
        },
        lines: ({ value = '' }) => [`AT+SQNOMAHDEV=${instance},${detail},${toWire(hostValue, value)}`],
      }),
    ),
  );
}

export function systemPart(modem: Modem): Part {
  let hot = false;

  async function readSetUp(wire: Wire): Promise<void> {
    for (const head of [MODE, AUTO_CONNECT, 'AT+SQNHPLMN?']) await modem.read(wire, head);
  }

  function conditions(): Condition[] {
    if (!hot) return [];
    const text = `The radio was last at ${modem.number(TEMPERATURE, 'temperatureC') ?? `over ${COOLED_C}`} °C`;
    const advice = "Check the cabinet's fans and vents, and whether the sun is on it.";
    return [{ code: 'overheating', severity: 'major', title: 'Modem too hot', text, advice, panel: 'overview' }];
  }

  function findings(): Finding[] {
    const finding = (head: string, id: string, severity: Finding['severity'], text: string, fix?: string): Finding => {
      const { lines = [], error } = modem.answer(head) ?? {};
      const evidence = error ? [error.message] : [...lines];
      return { id, severity, text, evidence, ...(fix && { fix: { text: fix, panel: 'settings' } }) };
    };
    const found: Finding[] = [];
    const mode = modem.text(MODE, 'mode');
    const autoConnect = modem.number(AUTO_CONNECT, 'autoConnect');
    if (mode === null)
      found.push(finding(MODE, 'unread/operator-mode', 'indeterminate', 'The operator mode could not be read'));
    if (mode?.endsWith('conformance')) {
      const fix = "Choose Standard or the operator's own mode, then restart.";
      found.push(finding(MODE, 'test-mode', 'major', 'The modem is in a conformance test mode', fix));
    }
    if (autoConnect === null) {
      found.push(
        finding(
          AUTO_CONNECT,
          'unread/auto-connect',
          'indeterminate',
          'Whether the radio starts by itself could not be read',
        ),
      );
    }
    if (autoConnect === 0) {
      const fix = 'Have the radio come on at start-up, unless the host turns it on itself.';
      found.push(finding(AUTO_CONNECT, 'no-auto-connect', 'warning', 'The radio will stay off after a power cut', fix));
    }
    return found;
  }

  const startUp = { screen: 'modem', group: 'Start-up' };
  return {
    polls: [
      {
        name: 'temperature',
        panels: ['overview'],
        everyMs: 20_000,
        run: async (wire) => void (await modem.read(wire, TEMPERATURE)),
      },
      { name: 'set-up', panels: ['overview'], everyMs: 120_000, run: readSetUp },
    ],
    observe({ head, data, error }) {
      if (head === TEMPERATURE && typeof data?.temperatureC === 'number')
        hot = data.temperatureC >= (hot ? COOLED_C : HOT_C);
      if (!error && ['AT+SQNCTM=', 'AT+SQNAUTOCONNECT='].includes(head)) modem.context.refresh('set-up');
    },
    view: () => ({
      facts: [
        {
          id: 'equipment',
          panel: 'overview',
          title: 'Equipment',
          facts: [
            ...modem.fact(TEMPERATURE, 'temperatureC', { id: 'temperature', ...(hot && { tone: 'bad' }) }),
            ...modem.fact(MODE, 'mode', { id: 'operatorMode' }),
            ...modem.fact(AUTO_CONNECT, 'autoConnect'),
          ],
        },
        {
          id: 'network',
          panel: 'overview',
          title: 'Network',
          facts: modem
            .fact('AT+SQNHPLMN?', 'longName', { id: 'homeNetwork', label: 'Home network' })
            .filter(({ text }) => text),
        },
      ],
      conditions: conditions(),
    }),
    screens: [{ id: 'management', title: 'Device management', help: "What the operator's LwM2M server is told." }],
    settings: [
      ...settingOf(modem, 'AT+SQNAUTOCONNECT', {
        id: 'autoConnect',
        ...startUp,
        label: 'Radio on at start-up',
        only: ['autoConnect'],
      }),
      ...settingOf(modem, 'AT+SQNAUTOINTERNET', {
        id: 'autoInternet',
        ...startUp,
        label: 'Internet context up after attaching',
      }),
      ...settingOf(modem, 'AT+SQNCTM', { id: 'operatorMode', ...startUp, label: 'Operator mode', awaits: 'restart' }),
      ...hostSettings(modem),
    ],
    check: async () => findings(),
  };
}
