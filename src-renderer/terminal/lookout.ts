import { type Clock, Timer } from '#shared/clock';
import type { Matcher } from './rules';

/** A word at the very end may yet grow into another. After this much silence it is taken as it stands. */
const SETTLE_MS = 300;
const KEPT_LENGTH = 1024;
const CONTEXT_LENGTH = 80;
const UNSEEN = /\x1b(?:\[[0-?]*[ -/]*[@-~]?|[ -/]*[0-~]?)|[\0\x07\x18]/g;

export interface Sighting {
  /** The last of them, in the text around it. */
  line: string;
  count: number;
}

/** Looks through all that a terminal is given, seen or not, however it is cut into pieces. */
export class Lookout {
  readonly #timer: Timer;
  /** The line that the device has left open, with its escape sequences. */
  #open = '';
  /** How much of its text has been reported. */
  #told = 0;

  constructor(
    clock: Clock,
    private readonly tell: (sighting: Sighting) => void,
  ) {
    this.#timer = new Timer(clock);
  }

  take(text: string, matcher: Matcher, settled = false): void {
    const whole = this.#open + text;
    const seen = whole.replace(UNSEEN, '');
    const fresh = matcher(seen).filter(({ rule, start }) => rule.notify && start >= this.#told);
    const sure = fresh.filter(({ end }) => settled || end < seen.length);
    if (sure.length < fresh.length) this.#timer.start(SETTLE_MS, () => this.take('', matcher, true));
    else this.#timer.stop();

    const lineStart = Math.max(whole.lastIndexOf('\n'), whole.lastIndexOf('\r')) + 1;
    this.#open = whole.slice(lineStart).slice(-KEPT_LENGTH);
    const last = sure.at(-1);
    const dropped = seen.length - this.#open.replace(UNSEEN, '').length;
    this.#told = Math.max(0, (last?.end ?? this.#told) - dropped);
    if (!last) return;
    const before = /[^\r\n]*$/.exec(seen.slice(Math.max(0, last.start - CONTEXT_LENGTH), last.start))?.[0] ?? '';
    const [after] = seen.slice(last.start, last.end + CONTEXT_LENGTH).split(/[\r\n]/);
    this.tell({ line: `${before}${after}`.trim(), count: sure.length });
  }

  stop(): void {
    this.#timer.stop();
  }
}
