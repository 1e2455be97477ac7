import { type Clock, Timer } from '#shared/clock';
import { Emitter, type Undo } from '#shared/emitter';
import type { Link } from '../../links/link';
import { wireMs } from '../borrowed-line';
import type { MuxSettings } from './entering';
import { encodeFrame, encodeMessage, type Frame, FrameReader, MESSAGE, type Message, messagesIn } from './frames';

/** The timers count from the modem's end of the line. This is for adapters, networks and a busy laptop. */
const LAST_WAIT_MS = 1000;
/** A frame that pauses for this long had a damaged length. */
const GAP_MS = 500;

/** A link for as long as it carries frames, with the resending that the standard's timers call for (5.7). */
export class FrameLine {
  readonly frames = new Emitter<Frame>();
  /** Bytes that are in no frame. */
  readonly stray = new Emitter<Uint8Array>();
  readonly #reader = new FrameReader();
  readonly #gap: Timer;
  readonly #released = new Emitter();
  #unplug: Undo | undefined;

  constructor(
    private readonly link: Link,
    private readonly clock: Clock,
    readonly settings: MuxSettings,
  ) {
    this.#gap = new Timer(clock);
    this.#unplug = link.received.on((bytes) => this.#hear(this.#reader.push(bytes)));
  }

  /** Answers with the modem's UA or DM. */
  command(channel: number, kind: 'SABM' | 'DISC'): Promise<Frame | undefined> {
    const answers = (frame: Frame): boolean => frame.channel === channel && ['UA', 'DM'].includes(frame.kind);
    return this.ask(encodeFrame(channel, kind), answers, this.settings.acknowledgeMs, LAST_WAIT_MS);
  }

  /** A command on the control channel, which a modem may ignore. "Not supported" is an answer too. */
  tell(type: number, value: Uint8Array = new Uint8Array()): Promise<Frame | undefined> {
    const responds = (each: Message): boolean =>
      !each.command &&
      (each.type === MESSAGE.unsupported
        ? each.value[0] === (type | 2)
        : each.type === type && each.value[0] === value[0]);
    const answers = ({ channel, information }: Frame): boolean =>
      channel === 0 && messagesIn(information).some(responds);
    return this.ask(encodeMessage({ type, command: true, value }), answers, this.settings.responseMs, 0);
  }

  /** Sends a frame, and again N2 times, until one `answers` it. */
  async ask(
    bytes: Uint8Array,
    answers: (frame: Frame) => boolean,
    timerMs = this.settings.responseMs,
    lastWaitMs = LAST_WAIT_MS,
  ): Promise<Frame | undefined> {
    const timer = new Timer(this.clock);
    const { resends, frameBytes } = this.settings;
    for (let left = resends; left >= 0 && this.#unplug; left--) {
      const waitMs = timerMs + wireMs(this.link, 2 * bytes.length + frameBytes) + (left === 0 ? lastWaitMs : 0);
      const undo: Undo[] = [() => timer.stop()];
      const answer = await new Promise<Frame | undefined>((resolve) => {
        const giveUp = (): void => resolve(undefined);
        undo.push(
          this.frames.on((frame) => answers(frame) && resolve(frame)),
          this.#released.on(giveUp),
        );
        timer.start(waitMs, giveUp);
        this.link.write(bytes);
      });
      for (const each of undo) each();
      if (answer) return answer;
    }
    return undefined;
  }

  release(): void {
    this.#unplug?.();
    this.#unplug = undefined;
    this.#gap.stop();
    this.#released.emit();
  }

  #hear(found: (Frame | Uint8Array)[]): void {
    if (this.#reader.waiting) this.#gap.start(GAP_MS, () => this.#hear(this.#reader.giveUp()));
    else this.#gap.stop();
    for (const each of found) {
      if (!this.#unplug) return;
      if ('kind' in each) this.frames.emit(each);
      else this.stray.emit(each);
    }
  }
}
