import { type AtPort, cme } from './at';

const QUARTER_MS = 15 * 60_000;

/** The modem's clock, which starts on the laptop's time and zone. */
export class Calendar {
  #aheadMs = 0;
  #zoneQuarters: number;

  constructor(private readonly port: AtPort) {
    this.#zoneQuarters = -new Date(port.clock.now()).getTimezoneOffset() / 15;
    port.setting('+CTZU', '(0,1)', '1', { saved: true });
    port.setting('+CTZR', '(0-3)', '0');
    port.define({
      '+CCLK': { read: () => `+CCLK: "${this.now()}"`, set: (args) => this.set(args.text(0)), test: '' },
    });
  }

  /** `yy/MM/dd,hh:mm:ss+zz`, with the zone in quarters of an hour. */
  now(): string {
    const zone = this.#zoneQuarters;
    const local = new Date(this.port.clock.now() + this.#aheadMs + zone * QUARTER_MS).toISOString();
    const time = local.slice(2, 19).replaceAll('-', '/').replace('T', ',');
    return `${time}${zone < 0 ? '-' : '+'}${String(Math.abs(zone)).padStart(2, '0')}`;
  }

  /** In the form that `now` gives. The zone may be left out. */
  set(time: string): void {
    const [, date, hour, zone] = /^(\d\d\/\d\d\/\d\d),(\d\d:\d\d:\d\d)([+-]\d\d?)?$/.exec(time) ?? [];
    const local = Date.parse(`20${date?.replaceAll('/', '-')}T${hour}Z`);
    const quarters = zone === undefined ? this.#zoneQuarters : Number(zone);
    if (Number.isNaN(local) || Math.abs(quarters) > 96) throw cme(50);
    this.#zoneQuarters = quarters;
    this.#aheadMs = local - quarters * QUARTER_MS - this.port.clock.now();
  }
}
