// The card: its state, its numbers, and its PIN.
import { readLineOf } from '#shared/catalog/lines';
import { sleep } from '#shared/clock';
import type { Data, Report } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { JobResult } from '#shared/model/job';
import type { Action, Fact } from '#shared/model/site';
import { Fault, fault, isRefusal, type Problem, problemOf } from '#shared/problem';
import type { Poll } from '../../../session/poll';
import type { Wire } from '../../../session/wire';
import { paramOf } from '../../at/slots';
import type { ActionCall } from '../../device';
import { iccidIn, SIM_STATES } from '../catalog/sim';
import { secretCode } from '../catalog/values';
import type { Answer, Modem } from '../modem';
import type { Condition, Part, View } from '../part';
import { writeLines } from '../spelling';
import { isRadioOff } from './equipment';

type SimState = 'ready' | 'busy' | 'absent' | 'failed' | 'pin' | 'puk' | 'locked' | 'mute';

const READ_ICCID_FILE = 'AT+CRSM=176,12258,0,0,10';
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

/** Undefined until the modem has been asked. */
export function simStateOf(modem: Modem): SimState | undefined {
  const answer = modem.answer('AT+CPIN?');
  if (!answer) return undefined;
  const said = answer.error?.message ?? String(answer.data?.code ?? '');
  return STATES.find(([pattern]) => pattern.test(said))?.[1] ?? 'mute';
}

const RESEAT = 'Switch off, then check that the card is seated and its contacts are clean.';
const TROUBLE: Partial<Record<SimState, Omit<Condition, 'text' | 'panel'>>> = {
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
};

const CODES = { pin: 'SIM PIN', puk: 'SIM PUK' };
type Code = keyof typeof CODES;

function triesInWords(left: number | undefined): string {
  return left === undefined
    ? 'The modem does not say how many tries are left.'
    : `${left} ${left === 1 ? 'try' : 'tries'} left.`;
}

class Sim implements Part {
  readonly polls: Poll[] = [
    { name: 'sim', panels: ['overview', 'alarms'], everyMs: 5000, run: (wire) => this.#read(wire) },
  ];
  readonly actions = {
    enterPin: (call: ActionCall) => this.#enter(call, 'pin', `AT+CPIN="${call.values.pin}"`),
    enterPuk: (call: ActionCall) => this.#enter(call, 'puk', `AT+CPIN="${call.values.puk}","${call.values.newPin}"`),
  };
  readonly #tries = new Map<string, number>();
  /** `AT+CCID`, or the vendor's own. */
  readonly #iccidLine: string | undefined;
  #iccid: string | null = null;
  #state: SimState | undefined;
  #detailsRead = false;

  constructor(private readonly modem: Modem) {
    const command = modem.book.catalog.commands.find(({ forms }) =>
      forms.some(({ verb, reply }) => verb !== 'test' && reply.some(({ name }) => name === 'iccid')),
    );
    this.#iccidLine = (command && readLineOf(command)) ?? undefined;
  }

  observe({ head, args, data }: Answer): void {
    if (typeof data?.iccid === 'string' && !head.endsWith('=?')) this.#iccid = data.iccid;
    if (head === 'AT+CRSM=' && args[0] === '176' && args[1] === '12258')
      this.#iccid = iccidIn(String(data?.response)) ?? this.#iccid;
    for (const { code, left } of Array.isArray(data?.codes) ? (data.codes as Data[]) : []) {
      if (typeof left === 'number') this.#tries.set(String(code), left);
    }
    if (head === 'AT+CPIN?') this.#follow();
    if (['AT+CPIN=', 'AT+CPWD='].includes(head) || (head === 'AT+CLCK=' && args[1] !== '2')) {
      this.restarted();
      this.modem.context.refresh('sim');
    }
  }

  observeReport({ name, line, data }: Report & { name: string }): void {
    if (name !== '+CPIN') return;
    this.modem.keep({ head: 'AT+CPIN?', args: [], lines: [line], data, error: null, origin: 'panel' });
    this.#follow();
  }

  /** A count from before a try or a restart would be worse than none. */
  restarted(): void {
    this.#tries.clear();
    this.#detailsRead = false;
  }

  view(): View {
    const { modem } = this;
    const state = simStateOf(modem);
    const answer = modem.answer('AT+CPIN?');
    if (!state || !answer) return {};
    const code = state === 'pin' || state === 'puk' ? state : undefined;
    const said = answer.error?.message ?? SIM_STATES[String(answer.data?.code)] ?? answer.lines.join();
    const raw = answer.lines.join('\n');
    // At minimum functionality many modems switch the card off too.
    const trouble = isRadioOff(modem) && !code ? undefined : TROUBLE[state];
    const left = this.#tries.get(CODES[code ?? 'pin']);
    const number = modem.records('AT+CNUM', 'numbers').find((record) => record.number)?.number;
    const tone = state === 'ready' ? 'good' : state === 'busy' ? 'warning' : 'bad';
    const facts: Fact[] = [
      {
        id: 'sim',
        label: 'State',
        value: state,
        code: '+CPIN',
        raw,
        ...(state === 'mute' ? { text: null, problem: answer.error ?? undefined } : { text: said, tone }),
      },
      ...(code || left !== undefined
        ? [
            {
              id: 'triesLeft',
              label: `${(code ?? 'pin').toUpperCase()} tries left`,
              text: left?.toString() ?? null,
              value: left ?? null,
            },
          ]
        : []),
      ...(state === 'absent' ? [] : [{ id: 'iccid', label: 'ICCID', text: this.#iccid, value: this.#iccid }]),
      ...modem.fact('AT+CIMI', 'imsi'),
      ...(number ? [{ id: 'number', label: 'Own number', text: String(number) }] : []),
    ];
    return {
      facts: [{ id: 'sim', panel: 'overview', title: 'SIM', facts }],
      conditions: trouble
        ? [{ ...trouble, text: code ? `${said}. ${triesInWords(left)}` : said, panel: 'overview', raw }]
        : [],
      actions: code ? [entryAction(code, left)] : [],
      banners: code
        ? [
            {
              id: 'sim-locked',
              tone: 'bad',
              text: `The SIM needs its ${code.toUpperCase()}. ${triesInWords(left)}`,
              action: entryAction(code, left).id,
            },
          ]
        : [],
    };
  }

  async check(wire: Wire): Promise<Finding[]> {
    if (simStateOf(this.modem) !== 'ready') return [];
    const lock = await this.modem.read(wire, 'AT+CLCK="SC",2');
    if (lock?.status !== 1) return [];
    const fix = { text: 'Make sure that the equipment knows the PIN, or turn the PIN off with AT+CLCK.' };
    return [
      {
        id: 'pin-enabled',
        severity: 'warning',
        text: 'The SIM will ask for its PIN after a restart',
        evidence: this.modem.answer('AT+CLCK=')?.lines ?? [],
        fix,
      },
    ];
  }

  #follow(): void {
    const state = simStateOf(this.modem);
    if (state === this.#state) return;
    const first = this.#state === undefined;
    this.#state = state;
    if (first) return;
    this.restarted();
    if (state === 'absent') this.#iccid = null;
    this.modem.forget('AT+CIMI', 'AT+CNUM');
    this.modem.forgetRefusals();
    for (const poll of ['sim', 'network', 'contexts', 'inbox']) this.modem.context.refresh(poll);
  }

  async #read(wire: Wire): Promise<void> {
    const { modem } = this;
    // The one command that every modem has, so a bare ERROR is about the card and it is always asked again.
    const { error, lines } = await wire.send('AT+CPIN?');
    if (error && !isRefusal(error) && lines.length === 0) throw new Fault(error);
    const state = simStateOf(modem);
    if (state !== 'ready' && state !== 'pin' && state !== 'puk') return;
    if (!this.#detailsRead) {
      await modem.read(wire, `AT+CPINR="${CODES[state === 'puk' ? 'puk' : 'pin']}"`);
      const read = this.#iccidLine && (await modem.read(wire, this.#iccidLine));
      if (!read) await modem.read(wire, READ_ICCID_FILE);
      this.#detailsRead = true;
    }
    if (state === 'ready') await modem.readOnce(wire, 'AT+CIMI', 'AT+CNUM');
  }

  /** One try, and only if the card asks for that very code just now. */
  async #enter({ wire, job }: ActionCall, code: Code, line: string): Promise<JobResult> {
    const name = code.toUpperCase();
    job.step('Asking the SIM what it needs');
    await this.#read(wire);
    if (simStateOf(this.modem) !== code)
      throw fault('not-asked', `The SIM no longer asks for its ${name}, so nothing was sent.`);
    job.step(`Entering the ${name}`);
    try {
      await writeLines(this.modem, wire, line);
    } catch (error) {
      throw new Fault(await this.#afterFailure(wire, problemOf(error)));
    }
    job.step('Waiting for the SIM');
    for (let tries = 0; tries < SETTLE_TRIES; tries++) {
      await this.#read(wire);
      if (simStateOf(this.modem) === 'ready') return { message: 'The SIM is unlocked.' };
      await sleep(job.clock, SETTLE_MS, job.signal);
    }
    return { message: `The ${name} was accepted, but the SIM is not ready yet.` };
  }

  async #afterFailure(wire: Wire, problem: Problem): Promise<Problem> {
    this.restarted();
    if (!isRefusal(problem))
      return { ...problem, next: 'It may have counted as a try. Look at the SIM in Overview before you try again.' };
    await this.#read(wire);
    const wanted = simStateOf(this.modem) === 'puk' ? 'puk' : 'pin';
    return {
      ...problem,
      next: `The SIM needs its ${wanted.toUpperCase()}. ${triesInWords(this.#tries.get(CODES[wanted]))}`,
    };
  }
}

function entryAction(code: Code, left: number | undefined): Action {
  const help = triesInWords(left);
  if (code === 'puk') {
    const params = [secretCode('puk', 'PUK', 8), secretCode('newPin', 'New PIN')].map(paramOf);
    const consequence = `${help} When they are used up, the SIM is dead for good.`;
    return { id: 'enterPuk', panel: 'overview', label: 'Enter PUK', help, params, risk: 'disruptive', consequence };
  }
  const action: Action = {
    id: 'enterPin',
    panel: 'overview',
    label: 'Enter PIN',
    help,
    params: [paramOf(secretCode('pin', 'PIN'))],
    risk: 'write',
  };
  if (left !== undefined && left > 1) return action;
  return {
    ...action,
    risk: 'disruptive',
    consequence: `${help} A wrong last try blocks the SIM until its PUK is entered.`,
  };
}

export const simPart = (modem: Modem): Part => new Sim(modem);
