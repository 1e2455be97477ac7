import { every } from '#shared/clock';
import type { Undo } from '#shared/emitter';
import { type Random, seededRandom } from '#shared/random';
import type { Link } from '../../../links/link';
import { AtPort, cme, later, type Reaction } from '../../modem-simulator/at';
import type { SimulatorOptions } from '../../simulator';
import { Field, type Path } from './field';
import { BANDWIDTHS, FREQUENCIES, Memory } from './memory';

const JOIN_MS = 3000;
const BAUDS = '(1200,2400,4800,9600,19200,28800,38400,57600,76800,115200)';
/** In a lively mesh, a node leaves this often, and is back half that time later. */
const CHURN_S = 60;

/** The radio on the cable: whether it has joined, and what it reports of the field around it. */
export class SimulatedRadio {
  readonly port: AtPort;
  readonly field: Field;
  readonly memory: Memory;
  readonly random: Random;
  /** What the other nodes use. */
  readonly network: { earfcn: number; bandwidth: number; key: string };
  readonly stop: Undo;
  #on = true;
  #joined = true;
  #inUse: Memory['channel'];
  #link: Link | undefined;
  #baud: number | undefined;
  #joining: Undo | undefined;
  /** By report: whether it is turned on, and what it last had to say. */
  readonly #switches = new Map<string, { on: boolean; said: string[]; now(): string[] }>();

  constructor({ clock, seed = 1, nodes = 8, lively = false }: SimulatorOptions) {
    this.random = seededRandom(seed);
    this.port = new AtPort(clock);
    this.field = new Field(Math.min(32, Math.max(1, nodes)), this.random);
    this.memory = new Memory(this.port, () => this.#joined);
    this.#inUse = this.memory.channel;
    this.network = { ...this.#inUse, key: this.memory.key };
    this.#defineRadio();
    this.#defineReports();
    this.port.halted.on(() => this.#losePower());
    this.port.booted.on(() => this.switch(true));
    const stopTicking = every(clock, 1000, () => this.#tick(lively));
    this.stop = () => {
      stopTicking();
      this.port.stop();
    };
  }

  attach(link: Link): Undo {
    this.#link = link;
    if (this.#baud) void link.control?.configure({ baud: this.#baud });
    return this.port.attach(link);
  }

  /** Switching on takes up what is stored, and joins if that is what the mesh uses. */
  switch(on: boolean): void {
    const { memory, network } = this;
    this.#on = on;
    this.#joined = false;
    this.#joining?.();
    this.announce();
    if (!on) return;
    this.#inUse = memory.channel;
    for (const [destination, next] of memory.savedRoutes) memory.routes.set(destination, next);
    const { earfcn, bandwidth } = this.#inUse;
    const tuned = earfcn === network.earfcn && bandwidth === network.bandwidth && memory.allows(earfcn);
    if (!tuned || memory.key !== network.key || memory.transmission !== '0') return;
    this.#joining = this.port.after(JOIN_MS, () => {
      this.#joined = true;
      this.announce();
    });
  }

  /** Reports whatever has changed. */
  announce(): void {
    for (const [name, report] of this.#switches) {
      if (!report.on || name === '^DRPR') continue;
      const lines = report.now();
      this.port.report(...lines.filter((line) => !report.said.includes(line)).map((line) => `${name}I: ${line}`));
      report.said = lines;
    }
  }

  get #paths(): Path[] {
    return this.#joined ? this.field.paths() : [];
  }

  #losePower(): void {
    this.#joined = false;
    this.memory.filters.clear();
    for (const [name, report] of this.#switches) if (name !== '^DSONIPNN') report.on = false;
  }

  #tick(lively: boolean): void {
    if (lively) {
      const seconds = ++this.field.seconds;
      const movers = this.field.nodes.slice(2);
      const mover = movers.at(-1 - (Math.floor(seconds / CHURN_S) % movers.length));
      if (mover && seconds % CHURN_S === CHURN_S / 2) mover.present = false;
      if (mover && seconds % CHURN_S === CHURN_S - 1) mover.present = true;
      this.announce();
    }
    if (this.#switches.get('^DRPR')?.on) this.port.report(...this.#measurements().map((line) => `^DRPRI: ${line}`));
  }

  #measurements(): string[] {
    const fixed = this.port.stored('^DSONSFTP');
    const powerDbm = fixed.number() === 1 ? fixed.number(1) : this.#inUse.power;
    return this.#paths.flatMap(({ node, hops }) =>
      hops === 1 ? this.field.measure(node, this.#inUse.earfcn, powerDbm) : [],
    );
  }

  #routes(): string[] {
    const paths = this.#paths;
    const hopsTo = (serial: string): number => paths.find(({ node }) => node.serial === serial)?.hops ?? 1;
    return [
      ...paths.map(({ node, hops, next }) => `0,${node.serial},${hops},${next.serial}`),
      ...[...this.memory.routes].map(([to, next]) => `1,${to},${to === next ? 1 : Math.max(2, hopsTo(to))},${next}`),
    ];
  }

  #defineRadio(): void {
    this.port.define({
      '+CFUN': {
        set: (args) => {
          const on = args.number(0, '(0-1)') === 1;
          return later(200, () => {
            if (on !== this.#on) this.switch(on);
          });
        },
        read: () => `+CFUN:${Number(this.#on)}`,
        test: () => '+CFUN:(0~1)',
      },
      '^DRPC': {
        set: (args) => {
          const channel = {
            earfcn: args.number(0, FREQUENCIES),
            bandwidth: args.number(1, BANDWIDTHS, this.#inUse.bandwidth),
          };
          if (!this.#joined || args.has(2)) throw cme(3);
          this.memory.requirePreset(channel.earfcn, channel.bandwidth);
          this.#inUse = { ...this.#inUse, ...channel };
          Object.assign(this.network, channel);
        },
        read: () => `^DRPC: ${this.#inUse.earfcn},${this.#inUse.bandwidth}`,
        test: `${FREQUENCIES},(0-5)`,
      },
      '^DUBR': {
        set: (args) => {
          const baud = args.number(0, BAUDS);
          this.#baud = baud;
          // The OK still goes out at the old rate.
          this.port.after(0, () => void this.#link?.drain().then(() => this.#link?.control?.configure({ baud })));
        },
        read: () => `^DUBR: ${this.#baud ?? this.#link?.control?.settings.baud ?? 115200}`,
        test: BAUDS,
      },
    });
  }

  #defineReports(): void {
    const members = () => (this.#joined ? [this.field.own, ...this.#paths.map(({ node }) => node)] : []);
    const counted = (serials: string[], ...flags: number[]): string[] => [
      [serials.length, ...flags, ...serials].join(),
    ];
    const control = (): string[] => {
      const serials = members().map(({ serial }) => serial);
      return serials
        .slice(serials.length > 1 ? 1 : 0)
        .sort()
        .slice(0, 1);
    };
    this.#report('^DACS', () => [String(Number(this.#joined))], '^DACSI');
    this.#report('^DRPR', () => this.#measurements(), '^DRPRI');
    this.#report('^DIPAN', () => counted(this.#paths.map(({ node }) => node.serial)));
    this.#report('^DSONRIRPT', () => this.#routes());
    this.#report('^DSONMIRPT', control);
    this.#report(
      '^DSONIPNN',
      () =>
        counted(
          members().map(({ serial }) => serial),
          1,
        ),
      '^DSONIPNN',
      () => [`^DSONIPNN: ${members().length},1`, ...members().map(({ serial, address }) => `${serial},${address}`)],
    );
    this.port.define({
      '^DACS': { read: () => `^DACS: ${Number(this.#switches.get('^DACS')?.on)},${Number(this.#joined)}` },
      '^DSONRIRPT': { read: undefined },
    });
  }

  /** A command that turns a report off with 0 and on with 1, and answers with it for 2. */
  #report(name: string, now: () => string[], prefix = name, third?: () => string[]): void {
    const report = { on: false, said: [] as string[], now };
    const range = third ? '(0-3)' : '(0-2)';
    this.#switches.set(name, report);
    this.port.define({
      [name]: {
        set: (args): Reaction => {
          const mode = args.number(0, range);
          if (mode === 3) return third?.();
          const lines = now();
          if (mode < 2) Object.assign(report, { on: mode === 1, said: lines });
          const answers = mode === 2 || (mode === 1 && (name === '^DACS' || name === '^DIPAN'));
          return answers ? lines.map((line) => `${prefix}: ${line}`) : undefined;
        },
        read: () => `${name}: ${Number(report.on)}`,
        test: range,
      },
    });
  }
}
