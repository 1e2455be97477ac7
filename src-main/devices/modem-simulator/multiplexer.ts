// The modem's side of 27.010, in basic mode with UIH frames.
import { integer, param } from '#shared/catalog/values';
import type { Undo } from '#shared/emitter';
import { type AtPort, cme, type ProtocolLine, protocol } from './at';
import type { Modem } from './modem';
import { taking } from './shorthand';

const FLAG = '\xf9';
const [SABM, UA, DM, DISC, UIH, POLL] = [0x2f, 0x63, 0x0f, 0x43, 0xef, 0x10];
/** As responses. A command has 2 more (5.4.6). */
const [CLOSE_DOWN, TEST, FLOW_ON, FLOW_OFF, STATUS, UNSUPPORTED] = [0xc1, 0x21, 0xa1, 0x61, 0xe1, 0x11];
const COMMAND = 2;
const READY = 0x8d;
const STOP = 0x02;
const CHANNELS = 4;
const MAX_WAITING_BYTES = 1024 * 1024;
const USUAL_SETTINGS = ['0', '0', '5', '31', '10', '3', '30', '10'];

const chars = String.fromCharCode;

/** Annex B, a bit at a time. */
function checkOf(header: string): string {
  let register = 0xff;
  for (const byte of Buffer.from(header, 'latin1')) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = register & 1 ? (register >> 1) ^ 0xe0 : register >> 1;
  }
  return chars(0xff - register);
}

interface Channel extends ReturnType<AtPort['openChannel']> {
  /** Held back by the host's flow control. */
  waiting: string;
  stopped: boolean;
}

class Responder {
  readonly #channels = new Map<number, Channel>();
  #heard = '';
  #started = false;
  #allStopped = false;
  /** While the host has been told to stop, what it sends all the same is lost. */
  #full = false;
  #resume: Undo | undefined;
  ended = false;

  constructor(
    private readonly port: AtPort,
    private readonly line: ProtocolLine,
    private readonly frameBytes: number,
  ) {}

  take(data: string): string | undefined {
    this.#heard += data;
    while (!this.ended) {
      this.#heard = this.#heard.slice(Math.max(0, this.#heard.search(/\xf9(?!\xf9)|$/)));
      const [, address = 0, control = 0, low = 1, high = 0] = Buffer.from(this.#heard.slice(0, 5), 'latin1');
      const [start, length] = low & 1 ? [4, low >> 1] : [5, (low >> 1) + high * 128];
      const end = start + length;
      if (length <= this.frameBytes && this.#heard.length < end + 2) return undefined;
      const whole =
        length <= this.frameBytes && this.#heard.startsWith(checkOf(this.#heard.slice(1, start)) + FLAG, end);
      const information = this.#heard.slice(start, end);
      this.#heard = this.#heard.slice(whole ? end + 1 : 1);
      if (whole) this.#obey(address >> 2, control & ~POLL, information);
    }
    return this.#heard.slice(1);
  }

  /** Tells the host to send nothing on any channel for a while. */
  stopHost(ms: number): void {
    const tell = (signals: number): void => {
      for (const number of this.#channels.keys()) this.#tell(STATUS + COMMAND, chars(number * 4 + 3, signals));
    };
    tell(READY | STOP);
    this.#resume?.();
    this.#resume = this.port.after(ms, () => {
      this.#full = false;
      tell(READY);
    });
  }

  #obey(number: number, control: number, information: string): void {
    const channel = this.#channels.get(number);
    if (control === SABM) this.#open(number);
    else if (control === DISC) {
      this.#send(number, channel || number === 0 ? UA | POLL : DM | POLL);
      channel?.close();
      this.#channels.delete(number);
      if (number === 0) this.#end();
    } else if (control !== UIH) return;
    else if (number === 0) this.#control(information.charCodeAt(0), information.slice(2));
    else if (!this.#full) channel?.receive(information);
  }

  #open(number: number): void {
    this.#started ||= number === 0;
    const opens = this.#started && number <= CHANNELS;
    this.#send(number, (opens ? UA : DM) | POLL);
    if (!opens || number === 0 || this.#channels.has(number)) return;
    const write = (text: string): void => {
      channel.waiting = (channel.waiting + text).slice(0, MAX_WAITING_BYTES);
      this.#flush();
    };
    const channel: Channel = { ...this.port.openChannel(write), waiting: '', stopped: false };
    this.#channels.set(number, channel);
    this.#tell(STATUS + COMMAND, chars(number * 4 + 3, READY));
  }

  #control(type: number, value: string): void {
    const response = type - COMMAND;
    const stops = Boolean(value.charCodeAt(1) & STOP);
    if (type === STATUS && stops) this.#full = true;
    if (!(type & COMMAND)) return;
    if (![CLOSE_DOWN, TEST, FLOW_ON, FLOW_OFF, STATUS].includes(response)) {
      this.#tell(UNSUPPORTED, chars(type));
      return;
    }
    this.#tell(response, value);
    const channel = this.#channels.get(value.charCodeAt(0) >> 2);
    if (response === STATUS && channel) channel.stopped = stops;
    if (response === FLOW_ON || response === FLOW_OFF) this.#allStopped = response === FLOW_OFF;
    if (response === CLOSE_DOWN) this.#end();
    this.#flush();
  }

  #flush(): void {
    for (const [number, channel] of this.#channels) {
      while (channel.waiting !== '' && !channel.stopped && !this.#allStopped) {
        this.#send(number, UIH, channel.waiting.slice(0, this.frameBytes));
        channel.waiting = channel.waiting.slice(this.frameBytes);
      }
    }
  }

  #tell(type: number, value: string): void {
    this.#send(0, UIH, chars(type, value.length * 2 + 1) + value);
  }

  /** The side that did not start the multiplexer sets C/R only in its responses (5.2.1.2). */
  #send(number: number, control: number, information = ''): void {
    const header = chars(number * 4 + (control === UIH ? 1 : 3), control, information.length * 2 + 1);
    this.line.write(FLAG + header + information + checkOf(header) + FLAG);
  }

  #end(): void {
    this.ended = true;
    this.#resume?.();
    for (const channel of this.#channels.values()) channel.close();
    this.#channels.clear();
    this.line.end(null);
  }
}

/** `ranges` are its answer to `AT+CMUX=?`. No frame may be longer than 127 bytes. */
export function addMultiplexer({ port, controls }: Modem, ranges: string): void {
  let responder: Responder | undefined;
  port.halted.on(() => {
    responder = undefined;
  });
  port.define({
    '+CMUX': {
      ...taking(ranges, 1, ({ raw }) => {
        if (responder && !responder.ended) throw cme(3);
        return protocol('OK', (line) => {
          const started = new Responder(port, line, Number(raw[3] || USUAL_SETTINGS[3]));
          responder = started;
          return (data) => started.take(data);
        });
      }),
      read: USUAL_SETTINGS.join(),
    },
  });
  controls.push({
    name: 'stop-flow',
    summary: 'Stop the flow on each channel of the multiplexer',
    params: [param('seconds', 'For', integer({ min: 1, max: 600, unit: 's' }), { initial: '3' })],
    run: ({ seconds }) => responder?.stopHost(Number(seconds) * 1000),
  });
}
