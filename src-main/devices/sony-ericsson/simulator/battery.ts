import { Emitter, type Undo } from '#shared/emitter';
import type { AtPort } from '../../modem-simulator/at';
import { taking } from '../../modem-simulator/shorthand';

const CAPACITY_MAH = 900;
const STATE = { charging: 2, tooHotOrCold: 3, noCharger: 7, full: 8, paused: 15 };

/** The battery and its charger: `+CBC`, `*EBCA`, `*SECHA` and `*SEDUC`. */
export class Battery {
  readonly changed = new Emitter();
  #now = { percent: 86, celsius: 29, charger: true };
  #pausedUntil = 0;

  constructor(private readonly port: AtPort) {
    let stopReports: Undo | undefined;
    const reporting = port.setting('*EBCA', '(0,1)', '0');
    const reportSoon = (): void => {
      stopReports = port.after(1000, () => {
        if (reporting.number() === 0) return;
        port.report(this.#line);
        reportSoon();
      });
    };
    const level = (): string => `+CBC: ${Number(this.charger)},${this.percent}`;
    port.define({
      '+CBC': { run: level, read: level, test: '(0-2),(0-100)' },
      '*EBCA': {
        set: (args) => {
          reporting.write(args);
          stopReports?.();
          if (reporting.number() === 0) return;
          reportSoon();
          return this.#line;
        },
      },
      '*SECHA': taking('(0-5000)', 1, (args) => {
        this.#pausedUntil = port.clock.now() + args.number(0);
      }),
      '*SEDUC': { run: () => this.set({ charger: false }), test: '' },
    });
  }

  get percent(): number {
    return this.#now.percent;
  }

  get charger(): boolean {
    return this.#now.charger;
  }

  set(changes: { percent?: number; celsius?: number; charger?: boolean }): void {
    this.#now = { ...this.#now, ...changes };
    this.changed.emit();
  }

  get #state(): number {
    const { percent, celsius, charger } = this.#now;
    if (!charger) return STATE.noCharger;
    if (this.port.clock.now() < this.#pausedUntil) return STATE.paused;
    if (celsius < 5 || celsius > 45) return STATE.tooHotOrCold;
    return percent === 100 ? STATE.full : STATE.charging;
  }

  get #line(): string {
    const { percent, celsius, charger } = this.#now;
    const chargeMa = this.#state === STATE.charging ? 350 : 0;
    const electrics = [3400 + percent * 8, charger ? 4950 : 0, chargeMa, 42];
    const left = [Math.round((CAPACITY_MAH * percent) / 100), percent];
    return `*EBCA: ${[...electrics, celsius, celsius + 2, 0, this.#state, ...left, chargeMa, 112, 0, 0].join()}`;
  }
}
