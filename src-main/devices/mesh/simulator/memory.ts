// The commands that store something, with the manual's rules for each.
import { type Args, type AtPort, cme, within } from '../../modem-simulator/at';

export const FREQUENCIES = '(5660-6780,14200-15300)';
export const BANDWIDTHS = '(0-3,5)';
const POWERS = '("-40"~"40")';
const LIMITS: Record<number, { range: string; bit: number }> = {
  66: { range: '(14200-15300)', bit: 4 },
  71: { range: '(5660-6780)', bit: 0x400 },
};
const SERIAL = /^[0-9A-F]{7}$/i;
const MAC = /^[0-9A-F]{2}(?::[0-9A-F]{2}){5}$/i;
const ADDRESS = /^\d{1,3}(?:\.\d{1,3}){3}$/;

function matching(args: Args, index: number, pattern: RegExp): string {
  const value = args.text(index);
  if (!pattern.test(value)) throw cme(50);
  return value.toUpperCase();
}

export class Memory {
  channel = { earfcn: 14300, bandwidth: 3, power: 23 };
  key = '30313233FBFA';
  transmission = '0';
  readonly routes = new Map<string, string>();
  /** Those that the next restart brings back. */
  readonly savedRoutes = new Map<string, string>();
  readonly filters = new Map<string, string>();
  #bands = 4;
  #subBands = [[66, 14200, 15300]];
  readonly #presets = new Map([14300, 14400, 14500, 14600, 14700].map((earfcn) => [earfcn, 47]));
  readonly #whitelist = new Set<string>();
  #settling = 4;
  #mac = '';
  readonly #addresses = ['"192.168.43.128"', '"192.168.1.10"'];

  constructor(
    private readonly port: AtPort,
    private readonly joined: () => boolean,
  ) {
    this.#definePlain();
    this.#definePlan();
    this.#defineLists();
    this.#defineAddresses();
  }

  /** Refuses a channel that is no preset. */
  requirePreset(earfcn: number, bandwidth: number): void {
    if (!((this.#presets.get(earfcn) ?? 0) & (1 << bandwidth))) throw cme(3);
  }

  allows(earfcn: number): boolean {
    return this.#subBands.some(
      ([band = 0, from = 0, to = 0]) => this.#bands & (LIMITS[band]?.bit ?? 0) && earfcn >= from && earfcn <= to,
    );
  }

  #definePlain(): void {
    const { port } = this;
    const saved = (name: string, ranges: string, initial: string, check?: (values: string[]) => void): void => {
      port.setting(name, ranges, initial, { saved: true, ...(check && { check }) });
    };
    const requireJoined = (): void => {
      if (!this.joined()) throw cme(3);
    };
    for (const name of ['^DFHC', '^DSONMOC', '^DSONSNA', '^ELFUN', '^APLFUN']) saved(name, '(0-1)', '0');
    saved('^DSONNMF', '(0-1)', '1');
    saved('^DCIAC', '(0-3)', '2');
    saved('^DSONSMFL', '(0-3)', '0');
    saved('^DSONMWLS', '(0-1)', '0', requireJoined);
    saved('^DSONSCAP', '(0-3),(0-1)', '2,0', ([, scope]) => scope === '1' && requireJoined());
    saved('^DSONSFTP', `(0-1),${POWERS}`, '0,"10"');
    port.define({
      '^DSONSMFL': { test: () => '^DSONSOMFL: (0-3)' },
      '^DSONSFTP': { read: () => port.stored('^DSONSFTP').values.join() },
      '^DSONNST': {
        set: (args) => {
          this.#settling = args.number(0, '(1-255)');
        },
        read: '',
        test: () => `^DSONNST: ${this.#settling}`,
      },
      '^DAPI': {
        set: (args) => {
          this.key = matching(args, 0, /^(?:[0-9A-F]{2})+$/i);
        },
        read: () => `^DAPI: "${this.key}"`,
        test: '',
      },
      '^DSONCTX': {
        set: (args) => {
          if (args.number(0, '(0-1)') === 1) {
            const tone = args.number(5, '(0-1)') === 1;
            for (const [at, range] of [FREQUENCIES, tone ? BANDWIDTHS : '(3,5)', POWERS, '(0-1)'].entries())
              args.number(at + 1, range);
            if (!this.allows(args.number(1)) || (tone && args.has(6))) throw cme(50);
          }
          this.transmission = args.text(0) === '1' ? args.raw.join() : '0';
        },
        read: () => `^DSONCTX: ${this.transmission}`,
        test: `(0-1),${FREQUENCIES},(0-5),${POWERS},(0-1),(0-1),(0-2)`,
      },
    });
  }

  #definePlan(): void {
    this.port.define({
      '^DRPS': {
        set: (args) => {
          const channel = {
            earfcn: args.number(0, FREQUENCIES),
            bandwidth: args.number(1, BANDWIDTHS),
            power: args.number(2, POWERS),
          };
          if (args.has(3)) throw cme(50);
          this.requirePreset(channel.earfcn, channel.bandwidth);
          this.channel = channel;
        },
        read: () => `^DRPS: ${this.channel.earfcn},${this.channel.bandwidth},"${this.channel.power}"`,
        test: `${FREQUENCIES},(0-5),${POWERS}`,
      },
      '^DAOCNDI': {
        set: (args) => {
          if (args.has(1)) throw cme(50);
          this.#bands = Number.parseInt(matching(args, 0, /^0*(?:4|400|404)$/), 16);
        },
        read: () => `^DAOCNDI: ${this.#bands.toString(16).padStart(4, '0')}`,
        test: '',
      },
      '^DSONSBR': {
        set: (args) => {
          this.#subBands = Array.from({ length: Math.ceil(args.raw.length / 3) || 1 }, (_, at) => {
            const band = args.number(at * 3, '(66,71)');
            const [from, to] = [1, 2].map((place) => args.number(at * 3 + place, LIMITS[band]?.range)) as [
              number,
              number,
            ];
            if (from > to) throw cme(50);
            return [band, from, to];
          });
        },
        read: () => `^DSONSBR: ${this.#subBands.join()}`,
        test: '66,(14200-15300),71,(5660-6780)',
      },
      '^DSONPFCFG': {
        set: (args) => {
          const mode = args.number(0, '(0-2)');
          if (mode === 2) return this.#presets.clear();
          for (let at = 1; at < Math.max(2, args.raw.length); at += 2) {
            const earfcn = args.number(at);
            if (mode === 1) this.#presets.delete(earfcn);
            else if (this.allows(earfcn)) this.#presets.set(earfcn, args.number(at + 1, '(1-63)', 47));
            else throw cme(3);
          }
        },
        read: () => `^DSONPFCFG: ${[this.#presets.size, ...this.#presets].join()}`,
        test: '(0-2)',
      },
    });
  }

  #defineLists(): void {
    this.port.define({
      '^DSONMWLM': {
        set: (args) => {
          const mode = args.number(0, '(0-2)');
          const macs = args.raw.slice(1).map((_, at) => matching(args, at + 1, MAC));
          const full = mode === 0 && new Set([...this.#whitelist, ...macs]).size > 32;
          if (this.port.stored('^DSONMWLS').number() === 0 || macs.length > 16 || full) throw cme(3);
          if (mode === 2) this.#whitelist.clear();
          for (const mac of macs) mode === 0 ? this.#whitelist.add(mac) : this.#whitelist.delete(mac);
        },
        read: () => {
          const all = [...this.#whitelist].map((mac) => `"${mac}"`);
          const lines = all.length > 16 ? [all.slice(0, 16), all.slice(16)] : [all];
          return lines.map((macs) => `^DSONMWLM: ${[all.length, macs.length, ...macs].join()}`);
        },
        test: '',
      },
      '^DSONRICFG': {
        set: (args) => {
          const mode = args.number(0, '(0-3)');
          for (const routes of mode === 2 ? [this.routes] : [this.routes, this.savedRoutes]) {
            if (mode === 0) routes.set(matching(args, 1, SERIAL), matching(args, 2, SERIAL));
            else if (mode === 1) routes.delete(matching(args, 1, SERIAL));
            else routes.clear();
          }
        },
        test: '(0-3)',
      },
      '^DSONTFT': {
        set: (args) => {
          const mode = args.number(0, '(0-2)');
          args.number(1, '(1-3)');
          if (mode === 0) this.filters.clear();
          if (mode !== 1) return;
          if (!within('(0-255)', args.text(3))) throw cme(50);
          this.filters.set(
            args.text(2, '(1-16)'),
            Array.from({ length: 10 }, (_, at) => args.raw[at + 1] ?? '').join(),
          );
        },
        read: () => [...this.filters.values()].map((filter) => `^DSONTFT: ${filter}`),
        test: '(0-2),(1-3),(1-16),(0-255)',
      },
    });
  }

  #defineAddresses(): void {
    const check = ([address = '']: string[]): void => {
      if (!ADDRESS.test(address)) throw cme(50);
    };
    this.port.setting('^DSONSDA', '', '"192.168.1.20"', { saved: true, check });
    this.port.define({
      '^MACCFG': {
        set: (args) => {
          this.#mac = args.number(0, '(0-1)') === 1 ? matching(args, 1, MAC) : '';
        },
        read: () => (this.#mac ? `^MACCFG: 1,"${this.#mac}"` : '^MACCFG: 0,"CA:01:04:02:00:90"'),
        test: '(0-1)',
      },
      '^NETIFCFG': {
        set: (args) => {
          const given = (args.has(2) ? [1, 2] : [1]).map((at) => `"${matching(args, at, ADDRESS)}"`);
          this.#addresses[args.number(0, '(0-1)')] = given.join();
        },
        read: () => this.#addresses.map((addresses, at) => `^NETIFCFG: ${at},${addresses}`),
        test: '(0-1)',
      },
    });
  }
}
