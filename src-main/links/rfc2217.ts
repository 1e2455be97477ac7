// RFC 2217: a serial port on a terminal server, with its line settings and signals, over telnet.
import { type Clock, sleep } from '#shared/clock';
import { type Fault, fault } from '#shared/problem';
import type { LineSettings } from '#shared/profile';
import type { LineControl, Link } from './link';
import { BREAK_MS } from './serial';
import { TelnetLink } from './telnet';

const COM_PORT = 44;
const SET_BAUD = 1;
const SET_CONTROL = 5;
const NOTIFY_MODEM_STATE = 7;
const SET_MODEM_STATE_MASK = 11;
/** The server's form of each command is this much higher. */
const FROM_SERVER = 100;
const ANSWER_MS = 3000;
/** A server may answer with the rate that its divider really gives. A UART bears about this much. */
const RATE_TOLERANCE = 0.03;
/** SET-CONTROL's values for inbound flow control are this much higher than those for both ways. */
const INBOUND_FLOW = 13;

const CONTROLS = { break: { on: 5, off: 6 }, dtr: { on: 8, off: 9 }, rts: { on: 11, off: 12 } };

type Command = [code: number, ...value: number[]];

const COMMANDS: Record<keyof LineSettings, (line: LineSettings) => Command> = {
  baud: ({ baud }) => [SET_BAUD, ...[24, 16, 8, 0].map((shift) => (baud >>> shift) & 0xff)],
  dataBits: ({ dataBits }) => [2, dataBits],
  parity: ({ parity }) => [3, { none: 1, odd: 2, even: 3, mark: 4, space: 5 }[parity]],
  stopBits: ({ stopBits }) => [4, stopBits === 1.5 ? 3 : stopBits],
  flow: ({ flow }) => [SET_CONTROL, { none: 1, xonxoff: 2, rtscts: 3 }[flow]],
};

const NAMES = {
  baud: 'baud rate',
  dataBits: 'data bits',
  parity: 'parity',
  stopBits: 'stop bits',
  flow: 'flow control',
};

const numberIn = (bytes: number[]): number => bytes.reduce((sum, byte) => sum * 256 + byte, 0);

/** SET-CONTROL serves flow control, break, DTR and RTS, with three values for each. */
const controlOf = (value: number): number => (value > 3 && value <= INBOUND_FLOW - 1 ? Math.ceil(value / 3) : 1);

function agrees(code: number, asked: number, answered: number): boolean {
  if (code === SET_BAUD) return Math.abs(answered - asked) <= asked * RATE_TOLERANCE;
  return answered === asked || (code === SET_CONTROL && answered === asked + INBOUND_FLOW);
}

export async function openRfc2217(socket: Link, peer: string, line: LineSettings, clock: Clock): Promise<Link> {
  const link = new TelnetLink(socket, peer, clock, [COM_PORT]);
  const port = new RemotePort(link, peer, { ...line }, clock);
  try {
    await link.negotiated();
    if (!link.agreed(COM_PORT)) {
      throw fault(
        'line-refused',
        `${peer} does not offer RFC 2217.`,
        'Switch it on there, or use telnet:// or tcp://.',
      );
    }
    link.subnegotiate(COM_PORT, [SET_MODEM_STATE_MASK, 0xff]);
    await port.begin();
  } catch (error) {
    await link.close();
    throw error;
  }
  link.control = port;
  return link;
}

class RemotePort implements LineControl {
  #modemState: number | undefined;
  /** What this server takes without a word, as many small ones do. Only the device's answers can show it right. */
  readonly #neverConfirmed = new Set<keyof LineSettings>();

  constructor(
    private readonly link: TelnetLink,
    private readonly peer: string,
    readonly settings: LineSettings,
    private readonly clock: Clock,
  ) {
    link.subnegotiated.on(({ option, bytes: [code, state] }) => {
      if (option === COM_PORT && code === NOTIFY_MODEM_STATE + FROM_SERVER) this.#modemState = state;
    });
  }

  begin(): Promise<void> {
    return this.configure(this.settings, true);
  }

  async configure(changes: Partial<LineSettings>, first = false): Promise<void> {
    const wanted = { ...this.settings, ...changes };
    const refused: string[] = [];
    const apply = async (key: keyof LineSettings): Promise<void> => {
      const command = COMMANDS[key](wanted);
      if (this.#neverConfirmed.has(key)) this.link.subnegotiate(COM_PORT, command);
      else {
        const answer = await this.#request(command);
        if (answer === 'silent' && first) this.#neverConfirmed.add(key);
        else if (answer !== 'set') return void refused.push(NAMES[key]);
      }
      Object.assign(this.settings, { [key]: wanted[key] });
    };
    await Promise.all((Object.keys(changes) as (keyof LineSettings)[]).map(apply));
    if (refused.length > 0) throw this.#refusal(refused.join(', '));
  }

  async setSignals(signals: { dtr?: boolean; rts?: boolean }): Promise<void> {
    for (const name of ['dtr', 'rts'] as const) {
      const on = signals[name];
      if (on !== undefined) await this.#control(name, on);
    }
  }

  async readSignals(): Promise<{ cts: boolean; dsr: boolean; dcd: boolean } | null> {
    const state = this.#modemState;
    return state === undefined ? null : { cts: !!(state & 0x10), dsr: !!(state & 0x20), dcd: !!(state & 0x80) };
  }

  async sendBreak(): Promise<void> {
    // The line must not be left in break, whatever became of the first answer.
    try {
      await this.#control('break', true);
      await sleep(this.clock, BREAK_MS);
    } finally {
      await this.#control('break', false);
    }
  }

  async #control(name: keyof typeof CONTROLS, on: boolean): Promise<void> {
    const answer = await this.#request([SET_CONTROL, CONTROLS[name][on ? 'on' : 'off']]);
    const what = name === 'break' ? name : name.toUpperCase();
    if (answer === 'refused') throw this.#refusal(what);
    if (answer === 'silent') {
      throw fault('line-refused', `${this.peer} did not confirm ${what}.`, 'It was sent, and may have been set.');
    }
  }

  /** The server answers with the value now in force. */
  async #request([code, ...value]: Command): Promise<'set' | 'refused' | 'silent'> {
    const asked = numberIn(value);
    const answer = this.link.expect(
      this.link.subnegotiated,
      ({ option, bytes: [answeredCode, ...rest] }) => {
        if (option !== COM_PORT || answeredCode !== code + FROM_SERVER) return undefined;
        return code !== SET_CONTROL || controlOf(numberIn(rest)) === controlOf(asked) ? numberIn(rest) : undefined;
      },
      ANSWER_MS,
    );
    this.link.subnegotiate(COM_PORT, [code, ...value]);
    const answered = await answer;
    if (answered === undefined) return 'silent';
    return agrees(code, asked, answered) ? 'set' : 'refused';
  }

  #refusal(what: string): Fault {
    return fault('line-refused', `${this.peer} did not set ${what}.`, "Check what the server's serial port supports.");
  }
}
