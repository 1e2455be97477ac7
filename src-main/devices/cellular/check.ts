import type { Finding } from '#shared/model/finding';
import { problemOf } from '#shared/problem';
import type { Wire } from '../../session/wire';
import { findingOf } from './conditions';
import type { Modem } from './modem';
import type { Part } from './part';
import { isRegistered } from './parts/network';
import { simStateOf } from './parts/sim';

export const MODEM_CHECKLIST = [
  'The radio is on',
  'The SIM is ready, and will not ask for a PIN',
  'Registration, roaming and a pinned operator',
  'Signal level',
  'A data context is up',
  'The message centre, and room for messages',
  'The clock',
];

const hasSim = (modem: Modem): boolean => simStateOf(modem) === 'ready';

/** The parts are silent about what a modem will not say: each command, the value it must give, and when it can. */
const NEEDED: { head: string; key: string; what: string; when?(modem: Modem): boolean }[] = [
  { head: 'AT+CFUN?', key: 'fun', what: 'Whether the radio is on' },
  { head: 'AT+CCLK?', key: 'iso', what: 'The clock' },
  { head: 'AT+CLCK=', key: 'status', what: 'Whether the SIM asks for a PIN', when: hasSim },
  { head: 'AT+CSCA?', key: 'number', what: 'The message centre', when: hasSim },
  { head: 'AT+CPMS?', key: 'readUsed', what: 'The room for messages', when: hasSim },
  { head: 'AT+CGACT?', key: 'contexts', what: 'Whether a data context is up', when: isRegistered },
];

function unread(name: string, what: string, evidence: string[]): Finding {
  return { id: `unread/${name}`, severity: 'indeterminate', text: `${what} could not be read`, evidence };
}

function unanswered(modem: Modem): Finding[] {
  return NEEDED.filter(({ head, when }) => modem.lists(head) && (when?.(modem) ?? true)).flatMap(
    ({ head, key, what }) => {
      const { data, error, lines = [] } = modem.answer(head) ?? {};
      if ((data?.[key] ?? null) !== null) return [];
      const said = error?.message ?? (lines.join(' ') || 'no value came');
      return unread(head.replace(/^AT\W|\W+$/g, '').toLowerCase(), what, [`${head}: ${said}`]);
    },
  );
}

/** Runs the parts' usual polls, then gathers their conditions and findings. */
export async function checkModem(wire: Wire, modem: Modem, parts: readonly Part[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  const attempt = (name: string, work: Promise<unknown> | undefined): Promise<unknown> | undefined =>
    work?.catch((error: unknown) => {
      const { kind, message } = problemOf(error);
      if (kind === 'cancelled') throw error;
      findings.push(unread(name, `The modem's ${name}`, [message]));
    });

  modem.forgetRefusals();
  const polls = parts.filter(({ switches }) => !switches).flatMap((part) => part.polls ?? []);
  for (const { name, long, onlyWhenShown, run } of polls) if (!long && !onlyWhenShown) await attempt(name, run(wire));
  for (const part of parts)
    await attempt(
      'settings',
      part.check?.(wire).then((found) => findings.push(...found)),
    );
  const conditions = parts.flatMap((part) => part.view?.().conditions ?? []);
  const all = [...conditions.map(findingOf), ...findings, ...unanswered(modem)];
  return [...new Map(all.map((finding) => [finding.id, finding])).values()];
}
