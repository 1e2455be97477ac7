// The card: its state, its numbers, and its PIN.
import { readLineOf } from '#shared/catalog/lines';
import { sleep } from '#shared/clock';
import type { Report } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import type { Action, Fact } from '#shared/model/site';
import { Fault, fault, isRefusal, type Problem, problemOf } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import type { AnswerOf } from '../../at/queries';
import { paramOf } from '../../at/slots';
import type { ActionCall } from '../../device';
import type { Observation } from '../../kit/language';
import { unverified, verified } from '../../kit/outcomes';
import type { View } from '../../kit/part';
import type { Query, Reading } from '../../kit/query';
import { iccidIn, SIM_STATES } from '../catalog/sim';
import { secretCode } from '../catalog/values';
import type { Condition } from '../conditions';
import { answerIn, ask, heard, type Modem, type ModemPart, SIM, writesTo } from '../modem';
import { writeLines } from '../spelling';
import { isRadioOff } from './equipment';

type SimState = 'ready' | 'busy' | 'absent' | 'failed' | 'pin' | 'puk' | 'locked' | 'mute';
type SimReading = Reading<AnswerOf<typeof SIM>>;

export const PIN_LOCK = ask('AT+CLCK=', { facility: 'SC', mode: 2 });
const [SUBSCRIBER, OWN_NUMBERS] = [ask('AT+CIMI'), ask('AT+CNUM')];
const TRIES = { pin: ask('AT+CPINR=', { code: 'SIM PIN' }), puk: ask('AT+CPINR=', { code: 'SIM PUK' }) };
const CODES = { pin: 'SIM PIN', puk: 'SIM PUK' };
type Code = keyof typeof CODES;

/** READ BINARY of the card's file EF ICCID (51.011, 10.1.1). */
const ICCID_FILE = { operation: 176, file: 12258, p1: 0, p2: 0, p3: 10 };
const SETTLE_MS = 500;
const SETTLE_TRIES = 20;

/** Tried on the code of `+CPIN`, or on the words of its error. PIN2 guards only a few files. */
const STATES: [RegExp, SimState][] = [
  [/^READY$|PIN2|PUK2/i, 'ready'],
  [/not inserted|no sim|removed/i, 'absent'],
  [/busy|not ready|wait/i, 'busy'],
  [/^PH-|lock|personali[sz]ation/i, 'locked'],
  [/PUK/i, 'puk'],
  [/PIN/i, 'pin'],
  [/SIM.*(?:fail|wrong)/i, 'failed'],
];

export function simStateIn({ data, problem }: SimReading): SimState {
  const said = (isRefusal(problem) ? problem?.message : data?.code) ?? '';
  return STATES.find(([pattern]) => pattern.test(said))?.[1] ?? 'mute';
}

/** Undefined until the modem has been asked. */
export function simStateOf(modem: Modem): SimState | undefined {
  const reading = modem.replies.get(SIM);
  return reading && simStateIn(reading);
}

export function simInWords({ data, problem, raw }: SimReading): string {
  return problem?.message ?? SIM_STATES[data?.code ?? ''] ?? raw;
}

const RESEAT = 'Switch off, then check that the card is seated and its contacts are clean.';
export const SIM_TROUBLE: Partial<Record<SimState, Omit<Condition, 'text' | 'panel'>>> = {
  absent: { code: 'no-sim', severity: 'critical', title: 'No SIM', advice: RESEAT },
  failed: { code: 'sim-failed', severity: 'critical', title: 'SIM failed', advice: `${RESEAT} Then try another card.` },
  pin: { code: 'pin-needed', severity: 'major', title: 'PIN needed', advice: 'Enter the PIN in Overview.' },
  puk: {
    code: 'puk-needed',
    severity: 'critical',
    title: 'PUK needed',
    advice: 'Get the PUK from the operator, and enter it in Overview.',
  },
  locked: {
    code: 'device-locked',
    severity: 'critical',
    title: 'The modem does not accept this SIM',
    advice: 'Use the SIM that it is locked to, or ask its supplier for the code.',
  },
  mute: { code: 'sim-unknown', severity: 'indeterminate', title: 'SIM state unknown', advice: RESEAT },
  busy: {
    code: 'sim-unknown',
    severity: 'indeterminate',
    title: 'The SIM is still busy',
    advice: `Give it a minute. If it stays busy: ${RESEAT.toLowerCase()}`,
  },
};

function triesInWords(left: number | undefined): string {
  return left === undefined
    ? 'The modem does not say how many tries are left.'
    : `${left} ${left === 1 ? 'try' : 'tries'} left.`;
}

class Sim implements ModemPart {
  readonly polls: Poll[] = [
    { name: 'sim', panels: ['overview', 'alarms'], everyMs: 5000, run: (wire) => this.#read(wire) },
  ];
  readonly actions = {
    enterPin: (call: ActionCall) => this.#enter(call, 'pin', { pin: call.values.pin }),
    enterPuk: (call: ActionCall) => this.#enter(call, 'puk', { pin: call.values.puk, newPin: call.values.newPin }),
  };
  readonly #tries = new Map<string | null, number>();
  /** `AT+CCID`, or the vendor's own. */
  readonly #cardNumber: Query<unknown> | undefined;
  #iccid: string | null = null;
  #state: SimState | undefined;
  #detailsRead = false;

  constructor(private readonly modem: Modem) {
    const command = modem.book.catalog.commands.find(({ forms }) =>
      forms.some(({ verb, reply }) => verb !== 'test' && reply.some(({ name }) => name === 'iccid')),
    );
    this.#cardNumber = command && { name: command.name, line: readLineOf(command) ?? '', fields: [] };
  }

  observe(observation: Observation): void {
    const { name, verb, command, data } = observation;
    if (typeof data?.iccid === 'string' && verb !== 'test') this.#iccid = data.iccid;
    if (command === this.modem.line('AT+CRSM=', ICCID_FILE)) this.#iccid = iccidIn(`${data?.response}`) ?? this.#iccid;
    for (const { code, left } of answerIn(TRIES.pin, observation)?.codes ?? []) {
      if (left !== null) this.#tries.set(code, left);
    }
    if (name === SIM.name && verb === 'read') this.#follow();
    if (writesTo(observation, SIM, PIN_LOCK, { name: 'AT+CPWD' })) {
      this.restarted();
      this.modem.context.refresh('sim');
    }
  }

  observeReport(report: Report): void {
    if (!heard('+CPIN', report)) return;
    this.modem.keepAs(SIM, report);
    this.#follow();
  }

  /** A count from before a try or a restart would be worse than none. */
  restarted(): void {
    this.#tries.clear();
    this.#detailsRead = false;
  }

  view(): View {
    const { modem } = this;
    const reading = modem.replies.get(SIM);
    if (!reading) return {};
    const state = simStateIn(reading);
    const code = this.#wanted;
    const left = this.#tries.get(CODES[code ?? 'pin']);
    const number = modem.replies.value(OWN_NUMBERS)?.numbers.find((record) => record.number)?.number;
    const tone = state === 'ready' ? 'good' : state === 'busy' ? 'warning' : 'bad';
    const said = { id: 'sim', label: 'State', value: state, code: '+CPIN', raw: reading.raw };
    const tries = { id: 'triesLeft', label: `${(code ?? 'pin').toUpperCase()} tries left`, value: left ?? null };
    const facts: Fact[] = [
      state === 'mute'
        ? { ...said, text: null, problem: reading.problem }
        : { ...said, text: simInWords(reading), tone },
      ...(code || left !== undefined ? [{ ...tries, text: left?.toString() ?? null }] : []),
      ...(state === 'absent' ? [] : [{ id: 'iccid', label: 'ICCID', text: this.#iccid, value: this.#iccid }]),
      ...modem.fact(SUBSCRIBER, 'imsi'),
      ...(number ? [{ id: 'number', label: 'Own number', text: number }] : []),
    ];
    const actions = code ? [entryAction(code, left)] : [];
    const text = `The SIM needs its ${code?.toUpperCase()}. ${triesInWords(left)}`;
    return {
      facts: [{ id: 'sim', panel: 'overview', title: 'SIM', facts }],
      actions,
      banners: actions.map(({ id }) => ({ id: 'sim-locked', tone: 'bad', text, action: id })),
    };
  }

  conditions(): Condition[] {
    const reading = this.modem.replies.get(SIM);
    const code = this.#wanted;
    const trouble = reading && SIM_TROUBLE[simStateIn(reading)];
    // At minimum functionality many modems switch the card off too.
    if (!trouble || (isRadioOff(this.modem) && !code)) return [];
    const text = simInWords(reading) + (code ? `. ${triesInWords(this.#tries.get(CODES[code]))}` : '');
    return [{ ...trouble, text, panel: 'overview', raw: reading.raw }];
  }

  get #wanted(): Code | undefined {
    const state = simStateOf(this.modem);
    return state === 'pin' || state === 'puk' ? state : undefined;
  }

  #follow(): void {
    const state = simStateOf(this.modem);
    if (state === this.#state) return;
    const first = this.#state === undefined;
    this.#state = state;
    if (first) return;
    this.restarted();
    if (state === 'absent') this.#iccid = null;
    this.modem.replies.forget(SUBSCRIBER, OWN_NUMBERS);
    // What the modem refused with the card as it was, it may now answer.
    this.modem.replies.expire();
    for (const poll of ['sim', 'network', 'contexts', 'inbox']) this.modem.context.refresh(poll);
  }

  async #read(wire: Wire): Promise<void> {
    const { modem } = this;
    await modem.read(wire, SIM);
    const ready = simStateOf(modem) === 'ready';
    if (!ready && !this.#wanted) return;
    if (!this.#detailsRead) {
      await modem.read(wire, TRIES[this.#wanted ?? 'pin']);
      const read = this.#cardNumber && (await modem.read(wire, this.#cardNumber));
      if (!read && modem.book.lists('AT+CRSM=')) await wire.send(modem.line('AT+CRSM=', ICCID_FILE));
      this.#detailsRead = true;
      modem.redraw();
    }
    for (const query of ready ? [SUBSCRIBER, OWN_NUMBERS] : []) await modem.read<unknown>(wire, query, Infinity);
  }

  /** One try, and only if the card asks for that very code just now. */
  async #enter({ wire, job }: ActionCall, code: Code, codes: { pin?: string; newPin?: string }): Promise<JobResult> {
    const name = code.toUpperCase();
    job.step('Asking the SIM what it needs');
    await this.#read(wire);
    if (this.#wanted !== code) throw fault('not-asked', `The SIM no longer asks for its ${name}, so nothing was sent.`);
    job.step(`Entering the ${name}`);
    try {
      await writeLines(this.modem, wire, this.modem.line('AT+CPIN=', codes));
    } catch (error) {
      throw new Fault(await this.#afterFailure(wire, problemOf(error)));
    }
    job.step('Waiting for the SIM');
    for (let tries = 0; tries < SETTLE_TRIES; tries++) {
      await this.#read(wire);
      if (simStateOf(this.modem) === 'ready') return verified('The SIM is unlocked.');
      await sleep(job.clock, SETTLE_MS, job.signal);
    }
    if (this.#wanted !== code) return unverified(`The ${name} was accepted, but the SIM is not ready yet.`);
    const left = triesInWords(this.#tries.get(CODES[code]));
    throw fault('not-taken', `The modem accepted the ${name}, but the SIM still asks for it.`, left);
  }

  async #afterFailure(wire: Wire, problem: Problem): Promise<Problem> {
    this.restarted();
    if (!isRefusal(problem))
      return { ...problem, next: 'It may have counted as a try. Look at the SIM in Overview before you try again.' };
    await this.#read(wire);
    const wanted = this.#wanted ?? 'pin';
    const next = `The SIM needs its ${wanted.toUpperCase()}. ${triesInWords(this.#tries.get(CODES[wanted]))}`;
    return { ...problem, next };
  }
}

function entryAction(code: Code, left: number | undefined): Action {
  const help = triesInWords(left);
  if (code === 'puk') {
    const params = [secretCode('puk', 'PUK', 8), secretCode('newPin', 'New PIN')].map(paramOf);
    const consequence = `${help} When they are used up, the SIM is dead for good.`;
    return { id: 'enterPuk', panel: 'overview', label: 'Enter PUK', help, params, risk: 'disruptive', consequence };
  }
  const params = [paramOf(secretCode('pin', 'PIN'))];
  const action: Action = { id: 'enterPin', panel: 'overview', label: 'Enter PIN', help, params, risk: 'write' };
  if (left !== undefined && left > 1) return action;
  const consequence = `${help} A wrong last try blocks the SIM until its PUK is entered.`;
  return { ...action, risk: 'disruptive', consequence };
}

export const simPart = (modem: Modem): ModemPart => new Sim(modem);
