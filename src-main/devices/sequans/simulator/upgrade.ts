import type { Undo } from '#shared/emitter';
import { type Args, cme, later, type Reaction, type Refusal } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import { resolve } from './internet';

export const FAILURES: Record<string, string> = {
  528: 'Upgrade failed: General error',
  529: 'Upgrade failed: Corrupted image',
  530: 'Upgrade failed: Invalid signature',
  531: 'Upgrade failed: Network error',
};
const PERCENT_MS = 80;
const INSTALLING_BOOT_MS = 4000;

interface Download {
  percent: number;
  reboot: boolean;
  progressStep: number;
  /** Whether its main steps are reported. */
  announced: boolean;
  failure: number | undefined;
}

type State = { kind: 'idle' | 'canceled' | 'installed' } | { kind: 'downloading'; download: Download; stop?: Undo };

function refusal(code: number): Refusal {
  return cme(code, FAILURES[code]);
}

/** The upgrade of 14.2. It takes eight seconds, and the new version shows after a restart. */
export class Upgrade {
  /** The error that the next upgrade ends with. */
  nextFailure: number | undefined;
  /** How long the next upgrade in the background shows no sign of itself. */
  nextDelayMs = 0;
  #state: State = { kind: 'idle' };

  constructor(private readonly modem: Modem) {
    const { port, identity } = modem;
    port.setting('+SQNSUPGRADECFG', '(0),(0,1),(0-100)', '0,0,0', { saved: true });
    port.define({
      '+SQNSUPGRADE': {
        read: () => this.#status(),
        set: (args) => this.#command(args),
        test: '(512),(0,1),(0-100),(0-2)',
      },
    });
    port.halted.on(() => {
      if (this.#state.kind === 'installed')
        identity.revision = identity.revision.replace(/\d+$/, (build) => String(Number(build) + 1));
      this.#state = { kind: 'idle' };
    });
  }

  /** A start takes longer with an image to apply. */
  get bootMs(): number | undefined {
    return this.#state.kind === 'installed' ? INSTALLING_BOOT_MS : undefined;
  }

  /** The operator's server pushes one (14.3). */
  startFromNetwork(): void {
    if (this.#state.kind === 'downloading') return;
    const reporting = this.modem.port.stored('+SQNSUPGRADECFG');
    const announced = reporting.number(1) === 1;
    if (announced) this.modem.port.report('+SQNSUPGRADE: "available"');
    this.#inBackground(this.#begin({ reboot: true, progressStep: reporting.number(2), announced }));
  }

  #status(): string {
    const state = this.#state;
    return `+SQNSUPGRADE: "${state.kind}"${state.kind === 'downloading' ? `,${state.download.percent}` : ''}`;
  }

  #command(args: Args): Reaction {
    const command = args.number(3, '(0-2)', 0);
    if (command === 2) return this.#cancel();
    const reboot = args.number(1, '(0,1)', 1) === 1;
    const progressStep = args.number(2, '(0-100)', 0);
    const host = /^(?:https?|t?ftp):\/\/(?:[^/]*@)?([^/:]+)/i.exec(args.text(0))?.[1];
    if (this.#state.kind === 'downloading') throw cme(532, 'Upgrade failed: Upgrade already in progress');
    if (!host) throw refusal(528);
    if (!resolve(host) || !this.#online) throw refusal(531);
    const begin = (): Download => this.#begin({ reboot, progressStep, announced: true });
    if (command === 0) return this.#inForeground(begin());
    if (this.nextDelayMs === 0) return this.#inBackground(begin());
    this.modem.port.after(this.nextDelayMs, () => this.#inBackground(begin()));
    this.nextDelayMs = 0;
  }

  get #online(): boolean {
    return this.modem.contexts.addressOf(1) !== undefined || this.modem.contexts.addressOf(3) !== undefined;
  }

  #begin(options: Omit<Download, 'percent' | 'failure'>): Download {
    const download = { ...options, percent: 0, failure: this.nextFailure };
    this.nextFailure = undefined;
    this.#state = { kind: 'downloading', download };
    return download;
  }

  #cancel(): void {
    const state = this.#state;
    if (state.kind === 'idle' || state.kind === 'canceled')
      throw cme(533, 'Upgrade cancel failed: No upgrade in progress');
    if (state.kind === 'downloading') state.stop?.();
    this.#state = { kind: 'canceled' };
    this.modem.port.report(this.#status());
  }

  #inForeground(download: Download): Reaction {
    return later(PERCENT_MS, () => {
      const failure = this.#advance(download, (line) => this.modem.port.print(line));
      if (failure) throw refusal(failure);
      return this.#state.kind === 'downloading' ? this.#inForeground(download) : undefined;
    });
  }

  /** The manual gives no report for a failure here, so the state just falls back to idle. */
  #inBackground(download: Download): void {
    const { port } = this.modem;
    if (this.#state.kind !== 'downloading') return;
    this.#state.stop = port.after(PERCENT_MS, () => {
      this.#advance(download, (line) => port.report(line));
      this.#inBackground(download);
    });
  }

  /** One more percent. Returns the error, if it ends in one. */
  #advance(download: Download, say: (line: string) => void): number | undefined {
    download.percent++;
    const { percent, progressStep } = download;
    const failsAt = download.failure === 531 ? 40 : 100;
    const failure = this.#online ? (percent === failsAt ? download.failure : undefined) : 531;
    if (progressStep && percent % progressStep === 0) say(this.#status());
    if (failure) this.#state = { kind: 'idle' };
    else if (percent === 100) this.#install(download, say);
    return failure;
  }

  #install({ reboot, announced }: Download, say: (line: string) => void): void {
    const { port } = this.modem;
    this.#state = { kind: 'installed' };
    if (announced) say(this.#status());
    if (!reboot) return;
    port.after(1000, () => {
      if (this.#state.kind !== 'installed') return;
      if (announced) port.report('+SQNSUPGRADE: "rebooting"');
      port.restart(INSTALLING_BOOT_MS);
    });
  }
}
