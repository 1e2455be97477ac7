import type { Clock } from '#shared/clock';
import type { Problem } from '#shared/problem';

/** What common boot loaders and kernels print, and a countdown that rubs out its own digits. */
const BOOT_TEXT =
  /^\s*(?:U-Boot |RedBoot|barebox |Starting kernel|Booting|Uncompressing |Restarting system|(?:The )?system is going down)|\bauto-?boot\b|\bboot ?loader\b.*\d|\b(?:any key|press \S+)\b.*\bboot|^\x08{2,} *\d+ ?$/im;

export function showsBoot(text: string): boolean {
  return BOOT_TEXT.test(text);
}

const PROBLEMS = {
  restarting: {
    kind: 'restarting',
    message: 'The device is restarting, so nothing was sent: a key could stop its boot.',
    next: 'Wait until it is up, then try again.',
  },
  working: {
    kind: 'device-busy',
    message: 'The device may still be working on an earlier command, so nothing was sent.',
    next: 'Leave its power on and wait. If you know that it has finished, press Enter in the terminal.',
  },
} satisfies Record<string, Problem>;

/** A time in which the device must be left alone. It lapses after a silence, for one that never says it is done. */
export class Busy {
  #spell: { kind: keyof typeof PROBLEMS; silenceMs: number; until: number } | undefined;

  constructor(private readonly clock: Clock) {}

  get leftMs(): number {
    return Math.max(0, (this.#spell?.until ?? 0) - this.clock.now());
  }

  get kind(): keyof typeof PROBLEMS | undefined {
    return this.leftMs > 0 ? this.#spell?.kind : undefined;
  }

  get problem(): Problem | undefined {
    return this.kind && PROBLEMS[this.kind];
  }

  begin(kind: keyof typeof PROBLEMS, silenceMs: number): void {
    this.#spell = { kind, silenceMs, until: this.clock.now() + silenceMs };
  }

  /** The device has shown that it is still at it. */
  prolong(): void {
    if (this.#spell && this.kind) this.begin(this.#spell.kind, this.#spell.silenceMs);
  }

  end(): void {
    this.#spell = undefined;
  }
}
