// A modem has a register for calls and one for each generation's data. This is what they say together.
import type { AnswerOf } from '../at/queries';
import { REGISTRATION, REJECT_CAUSES } from './catalog/registration';
import type { Condition } from './conditions';
import { ask, type Modem } from './modem';

export const LTE = ask('AT+CEREG?');
const FIVE_G = ask('AT+C5GREG?');
const VOICE = ask('AT+CREG?');
export const REGISTERS = [LTE, FIVE_G, ask('AT+CGREG?'), VOICE];
export const OPERATOR = ask('AT+COPS?');

export type Register = AnswerOf<typeof LTE> & { query: typeof LTE };

const REGISTERED = [1, 5, 9, 10, 6, 7];
const ROAMING = [5, 7, 10];
const DENIED = 3;
/** The state that best says how the modem is doing comes first. */
const TELLING = [...REGISTERED, DENIED, 8, 2, 0, 4];

export const isRegistered = ({ stat }: Register): boolean => REGISTERED.includes(stat ?? -1);
export const isRoaming = ({ stat }: Register): boolean => ROAMING.includes(stat ?? -1);
export const isDenied = ({ stat }: Register): boolean => stat === DENIED;
export const isUnderstood = ({ stat }: Register): boolean => (stat ?? -1) in REGISTRATION;
export const isForData = ({ query }: Register): boolean => query !== VOICE;
/** Manual with no fallback, or off the network. */
export const isPinned = (mode: number | null | undefined): boolean => mode === 1 || mode === 2;

export function registersOf({ replies }: Modem): Register[] {
  return REGISTERS.flatMap((query) => {
    const data = replies.value(query);
    return data ? { ...data, query } : [];
  });
}

/** A registration for calls does not undo a refusal of data, nor one on 2G or 3G a refusal on LTE. */
export function mostTelling(registers: readonly Register[]): Register | undefined {
  const carriers = registers.filter((register) => isForData(register) && isRegistered(register));
  const isCutOff = ({ query }: Register): boolean =>
    query === LTE ? !carriers.some((carrier) => carrier.query === FIVE_G) : query !== VOICE && carriers.length === 0;
  const rank = ({ stat, cell }: Register): number =>
    (TELLING.indexOf(stat ?? -1) + 1 || TELLING.length + 1) - (cell ? 0.5 : 0);
  const read = registers.filter(({ stat }) => stat !== null);
  return read.find((one) => isDenied(one) && isCutOff(one)) ?? read.toSorted((a, b) => rank(a) - rank(b))[0];
}

/** A SIM for data alone is refused for calls, and is healthy. `reason` is the modem's own word on a refusal. */
export function registrationTrouble(
  registers: readonly Register[],
  { pinned = false, reason }: { pinned?: boolean; reason?: string | null | undefined } = {},
): Condition | undefined {
  const telling = mostTelling(registers);
  if (!telling || !isUnderstood(telling)) return undefined;
  const denied = isDenied(telling) ? telling : registers.find((one) => isForData(one) && isDenied(one));
  if (denied) {
    const onlyData = registers.some(isRegistered) ? 'Data is denied' : 'Registration denied';
    return {
      code: 'registration-denied',
      severity: denied === telling ? 'major' : 'warning',
      title: denied === telling ? onlyData : 'Data is denied on one of the technologies',
      text: REJECT_CAUSES[denied.cause ?? -1] ?? reason ?? 'The network gave no reason',
      advice: 'Ask the operator whether the SIM is active, and allowed data on this network.',
    };
  }
  if (isRegistered(telling)) return undefined;
  const advice = pinned
    ? 'The operator is not chosen automatically. Change that in Nodes.'
    : 'Check the antenna, then scan for networks in Nodes.';
  const text = REGISTRATION[telling.stat ?? -1] ?? '';
  return { code: 'not-registered', severity: 'major', title: 'Not on a network', text, advice, panel: 'nodes' };
}
