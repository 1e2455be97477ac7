import { Args, type AtPort, cme, connect, type DataPeer, final, later, type Reaction } from './at';
import type { Network } from './network';

const CIDS = '(1-8)';
const TYPES = '("IP","IPV6","IPV4V6")';
const ACTIVATION_MS = 600;
/** The access points that the test network knows. An empty name means its default. */
const KNOWN_APN = /^$|internet|ims|m2m|iot/i;

/** A command that keeps a row of values for each context. The context alone deletes its row. */
function rowsByContext(port: AtPort, name: string, ranges: string, defaults: string[]): Map<number, string[]> {
  const rows = new Map<number, string[]>();
  const row = port.setting(name, `${CIDS},${ranges}`, '');
  const set = (args: Args): void => {
    const cid = args.number(0, CIDS);
    row.values = ['', ...(rows.get(cid) ?? defaults)];
    row.write(args);
    if (args.raw.length === 1) rows.delete(cid);
    else rows.set(cid, row.values.slice(1));
  };
  const read = (): string[] =>
    [...rows].sort(([a], [b]) => a - b).map(([cid, values]) => `${name}: ${cid},${values.join()}`);
  port.define({ [name]: { set, read } });
  return rows;
}

/** The packet domain (27.007 10): contexts, their addresses, and a data call that echoes. */
export class Contexts {
  /** The error with which it refuses to bring its last context down, as LTE has it. */
  lastContextError: number | undefined;
  readonly #defined: Map<number, string[]>;
  readonly #secondary: Map<number, string[]>;
  readonly #active = new Set([1]);
  #attached = true;
  #call: DataPeer | undefined;

  constructor(
    private readonly port: AtPort,
    private readonly network: Network,
  ) {
    const flags = '(0-2),(0-4),(0,1),(0-4),(0-2),(0,1)';
    this.#defined = rowsByContext(port, '+CGDCONT', `${TYPES},,,${flags}`, ['"IP"', '""', '""', '0', '0']);
    this.#secondary = rowsByContext(port, '+CGDSCONT', `${CIDS},(0-2),(0-4),(0,1)`, ['1', '0', '0', '0']);
    rowsByContext(port, '+CGAUTH', '(0-2),,', ['0', '""', '""']).set(1, ['0', '""', '""']);
    rowsByContext(port, '+CGEQOS', `(0-9),${Array(4).fill('(0-10000000)').join()}`, ['0']).set(1, ['9']);
    const filters = rowsByContext(port, '+CGTFT', '(1-16),(0-255),,(0-255),,,,,,(0-3),', []);
    this.define(1, 'internet');
    port.setting('+CGEREP', '(0-2),(0,1)', '0,0');
    port.setting('+CGPIAF', '(0,1),(0,1),(0,1),(0,1)', '0,0,0,0');
    port.setting('+CGSMS', '(0-3)', '1');
    const activeCids = (name: string) => (): string => `${name}: (${[...this.#active].join()})`;
    const dynamic = (name: string, describe: (cid: number) => string | undefined): void => {
      const run = (args: Args): string[] =>
        this.#chosen(args, 0)
          .filter((cid) => this.#active.has(cid))
          .flatMap((cid) => (describe(cid) === undefined ? [] : `${name}: ${cid},${describe(cid)}`));
      port.define({ [name]: { run, set: run, test: activeCids(name) } });
    };
    dynamic('+CGCONTRDP', (cid) => {
      const row = this.#defined.get(cid);
      return (
        row &&
        `${cid + 4},${row[1]},"${this.addressOf(cid)}.255.255.255.0","10.64.${cid}.1","192.0.2.53","198.51.100.53"`
      );
    });
    dynamic('+CGSCONTRDP', (cid) => this.#secondary.get(cid) && `${this.#secondary.get(cid)?.[0]},${cid + 4},0`);
    dynamic('+CGEQOSRDP', () => '9,0,0,0,0,1000,375');
    dynamic('+CGTFTRDP', (cid) => filters.get(cid)?.join());
    const addresses = (args: Args): string[] =>
      this.#chosen(args, 0).map((cid) => `+CGPADDR: ${cid}${this.#active.has(cid) ? `,"${this.addressOf(cid)}"` : ''}`);
    const modify = (args: Args): void => {
      if (args.has(0) && !this.#chosen(args, 0).every((cid) => this.#active.has(cid))) throw cme(3);
    };
    port.define({
      '+CGDCONT': { test: () => ['IP', 'IPV6', 'IPV4V6'].map((type) => `+CGDCONT: ${CIDS},"${type}",,,${flags}`) },
      '+CGATT': { read: () => `+CGATT: ${Number(this.#attached)}`, set: (args) => this.#attach(args), test: '(0,1)' },
      '+CGACT': {
        read: () => this.#cids.map((cid) => `+CGACT: ${cid},${Number(this.#active.has(cid))}`),
        set: (args) => this.#switch(args),
        test: '(0,1)',
      },
      '+CGPADDR': { run: addresses, set: addresses, test: () => `+CGPADDR: (${this.#cids.join()})` },
      '+CGCMOD': { run: modify, set: modify, test: activeCids('+CGCMOD') },
      '+CGDATA': { run: () => this.#dial(), set: () => this.#dial(), test: '("PPP")' },
      D: { run: (args) => (args.text(0).startsWith('*99') ? this.#dial() : later(2000, () => final('NO CARRIER'))) },
      O: { run: () => (this.#call ? connect(this.#call) : final('NO CARRIER')) },
      H: { run: () => this.#endCall() },
    });
    network.changed.on(() => this.#setAttached(network.carriesData));
  }

  define(cid: number, apn: string): void {
    this.#defined.set(cid, ['"IP"', `"${apn}"`, '""', '0', '0']);
  }

  /** Undefined while the context is down. */
  addressOf(cid: number): string | undefined {
    return this.#active.has(cid) ? `10.64.${cid}.27` : undefined;
  }

  get #cids(): number[] {
    return [...new Set([...this.#defined.keys(), ...this.#secondary.keys()])].sort();
  }

  /** The contexts that a command lists from `from` on, or all of them. */
  #chosen({ raw }: Args, from: number): number[] {
    const listed = raw.slice(from).map((cid) => new Args([cid]).number(0, `(${this.#cids.join()})`));
    return listed.length > 0 ? listed : this.#cids;
  }

  #accepted(cid: number): boolean {
    return this.#secondary.has(cid) || KNOWN_APN.test(this.#defined.get(cid)?.[1]?.replaceAll('"', '') ?? '-');
  }

  #event(event: string): void {
    if (this.port.stored('+CGEREP').number() > 0) this.port.report(`+CGEV: ${event}`);
  }

  #setAttached(attached: boolean): void {
    if (attached === this.#attached) return;
    this.#attached = attached;
    this.#active.clear();
    if (attached && this.#accepted(1)) this.#active.add(1);
    if (!attached) this.#endCall();
    this.#event(attached ? 'ME PDN ACT 1' : 'NW DETACH');
  }

  #attach(args: Args): Reaction {
    const wanted = args.number(0, '(0,1)') === 1;
    if (wanted && !this.network.carriesData) throw cme(30);
    return later(ACTIVATION_MS, () => this.#setAttached(wanted));
  }

  #switch(args: Args): Reaction {
    const on = args.number(0, '(0,1)') === 1;
    const cids = this.#chosen(args, 1);
    return later(ACTIVATION_MS, () => {
      if (on && !this.network.carriesData) throw cme(30);
      const isLast = this.#active.size > 0 && [...this.#active].every((cid) => cids.includes(cid));
      if (!on && isLast && this.lastContextError)
        throw cme(this.lastContextError, 'Last PDN disconnection not allowed');
      for (const cid of cids) {
        if (on && !this.#accepted(cid)) throw cme(133);
        if (on) this.#active.add(cid);
        else this.#active.delete(cid);
        this.#attached ||= on;
        this.#event(`ME PDN ${on ? 'ACT' : 'DEACT'} ${cid}`);
      }
    });
  }

  #dial(): Reaction {
    if (this.#active.size === 0) return final('NO CARRIER');
    this.#call = { receive: (data) => this.port.write(data) };
    return connect(this.#call);
  }

  #endCall(): void {
    if (this.#call && this.port.carries(this.#call)) this.port.hangUp();
    this.#call = undefined;
  }
}
