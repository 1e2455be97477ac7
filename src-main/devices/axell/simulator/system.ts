import { Timer } from '#shared/clock';
import { type AlarmEntry, LOG_LIMIT } from './alarm-book';
import type { Board } from './board';
import type { Controller } from './controller';
import { refuse } from './rules';
import { Trace } from './trace';

export const MAX_NODES = 24;
export const RACKS = 4;
export const SLOTS = 6;
const DETECT_STEP_MS = 1500;
/** How often the master asks each node. */
const POLLS_PER_S = 0.2;

export interface Position {
  rack: number;
  slot: number;
}

export const placeOf = (position: Position | undefined): string =>
  position ? `${position.rack}:${position.slot}` : '-:-';

/** Racks 1 to 3 hang on the first bus, rack 4 on the second. */
export const busOf = (position: Position | undefined): number => (position?.rack === RACKS ? 1 : 0);

/** A repeater at the end of a fibre, whether or not the master has been told of it. */
export interface Fibre {
  unit: Controller;
  position: Position;
  /** A second fibre to the same repeater. */
  spare?: Position;
  cut: boolean;
  lossDb: number;
  /** The loss that ACT OLA last made up for. */
  compensatedDb: number;
  /** How many packets in a thousand arrive whole. */
  quality: number;
  /** It listens to another master (11.1.1). */
  elsewhere: boolean;
  /** Why it ignores the master's packets, if it does. */
  deaf?: 'paused' | 'direct-access';
  packets: { sent: number; lost: number; countedAt: number };
  /** Entries that the master has yet to fetch. */
  unfetched: AlarmEntry[];
}

/** A line of the master's node list (11.6.4.1). */
export interface NodeEntry {
  serial: string;
  bus: number;
  position?: Position;
  capabilities: number;
  baud: number;
  standby: boolean;
  secondary?: Position;
}

const systems = new WeakMap<Controller, RepeaterSystem>();

/** Undefined for a stand-alone repeater. */
export const systemAt = (unit: Controller): RepeaterSystem | undefined => systems.get(unit);

/** A master, the fibres that leave it and the nodes that it watches (chapter 11). */
export class RepeaterSystem {
  readonly fibres: Fibre[] = [];
  nodes: NodeEntry[] = [];
  /** Serial numbers that detection has found. */
  readonly detected = new Set<string>();
  readonly detectTrace = new Trace();
  /** Until when each bus is silent (11.6.8). */
  readonly busPausedUntil = [0, 0];
  countingSince: number;
  readonly #detection: Timer;

  constructor(readonly master: Controller) {
    systems.set(master, this);
    master.alarms.numberOf = (origin) => this.numberOf(origin);
    this.countingSince = master.bootedAt;
    this.#detection = new Timer(master.world.clock);
    master.halted.on(() => this.#detection.stop());
    master.booted.on(() => {
      this.clearCounters();
      this.survey();
      if (master.settings.detect.enabled) this.startDetection();
    });
  }

  plug(unit: Controller, position: Position): Fibre {
    const lossDb = Math.round(20 + this.master.world.random() * 45) / 10;
    const packets = { sent: 0, lost: 0, countedAt: this.countingSince };
    const healthy = { cut: false, quality: 999, elsewhere: false, lossDb, compensatedDb: lossDb };
    const fibre: Fibre = { unit, position, ...healthy, packets, unfetched: [] };
    this.fibres.push(fibre);
    systems.set(unit, this);
    unit.alarms.posted.on((entry) => {
      fibre.unfetched = [...fibre.unfetched, entry].slice(-LOG_LIMIT);
      this.#fetch(fibre);
    });
    unit.halted.on(() => this.change(fibre, { deaf: undefined }));
    unit.booted.on(() => this.survey());
    return fibre;
  }

  fibreOf(serial: string): Fibre | undefined {
    return this.fibres.find(({ unit }) => unit.serial === serial);
  }

  /** 0 for the master. Undefined for a repeater that has not been added. */
  numberOf(unit: Board): number | undefined {
    return unit === this.master ? 0 : this.nodes.findIndex(({ serial }) => serial === unit.serial) + 1 || undefined;
  }

  /** The node that a number, serial number or repeater ID names (11.3). Undefined for the master. */
  entryAt(address: string | undefined): NodeEntry | undefined {
    const wanted = (address ?? refuse('Missing node address.')).replace(/^@/, '').toUpperCase();
    if (['0', this.master.serial, this.master.settings.RID].includes(wanted)) return undefined;
    const named = ({ serial }: NodeEntry): boolean =>
      serial === wanted || this.fibreOf(serial)?.unit.settings.RID === wanted;
    return this.nodes.find(named) ?? this.nodes[Number(wanted) - 1] ?? refuse(`Node ${wanted} does not exist.`);
  }

  /** Whether light gets through, by the rack and slot that the master has been given. */
  lit({ serial, position, secondary }: NodeEntry): boolean {
    const fibre = this.fibreOf(serial);
    if (!fibre?.unit.up || fibre.elsewhere) return false;
    const primary = !fibre.cut && (!position || placeOf(position) === placeOf(fibre.position));
    return primary || (fibre.spare !== undefined && placeOf(secondary) === placeOf(fibre.spare));
  }

  /** The node's controller, if it answers the master now. */
  contact(entry: NodeEntry): Controller | undefined {
    const fibre = this.fibreOf(entry.serial);
    return this.lit(entry) && !fibre?.deaf ? fibre?.unit : undefined;
  }

  /** The controller that a command sent from `from` arrives at. Undefined when there is no way through. */
  reach(address: string, from: Controller): Controller | undefined {
    const entry = this.entryAt(address);
    if ((entry?.serial ?? this.master.serial) === from.serial) return from;
    const passable = (node: NodeEntry): boolean =>
      this.contact(node) !== undefined && this.master.clock.now() >= (this.busPausedUntil[node.bus] ?? 0);
    const leaves = from === this.master || this.nodes.some((node) => node.serial === from.serial && passable(node));
    if (!leaves || !this.master.up) return undefined;
    return entry ? (passable(entry) ? this.contact(entry) : undefined) : this.master;
  }

  /** Changes a fibre, and lets the master notice. */
  change(fibre: Fibre, changes: Partial<Fibre>): void {
    this.count(fibre);
    Object.assign(fibre, changes);
    this.survey();
  }

  /** Brings the master's view, and the alarms that follow from it, up to date. */
  survey(): void {
    for (const entry of this.nodes) {
      const fibre = this.fibreOf(entry.serial);
      const condition = { code: 'NCO', hardware: entry.serial };
      const answers = this.contact(entry) !== undefined;
      const visited = fibre && this.isBeingVisited(fibre);
      const text = answers ? `Node ${entry.serial} is on its secondary path` : `No contact with node ${entry.serial}`;
      this.master.alarms.sense({ ...condition, text }, !entry.standby && !visited && (!answers || !!fibre?.cut));
    }
    for (const fibre of this.fibres) {
      const { alarms, settings } = fibre.unit;
      const text = `Received data quality is ${fibre.quality / 10}%`;
      alarms.sense({ code: 'RXQ', text }, fibre.quality < (settings.sources.RXQ?.lower ?? 0));
      this.#fetch(fibre);
    }
  }

  add(entry: NodeEntry): void {
    if (this.nodes.some(({ serial }) => serial === entry.serial)) refuse(`Node ${entry.serial} is already added.`);
    if (this.nodes.length >= MAX_NODES) refuse('The node list is full.');
    this.nodes.push(entry);
    this.survey();
  }

  remove(entry: NodeEntry): void {
    this.nodes = this.nodes.filter((other) => other !== entry);
    this.master.alarms.sense({ code: 'NCO', hardware: entry.serial }, false);
  }

  /** Found, but not in the node list. */
  get unadded(): Fibre[] {
    return this.fibres.filter(({ unit }) => this.detected.has(unit.serial) && this.numberOf(unit) === undefined);
  }

  get detecting(): boolean {
    return this.#detection.running;
  }

  startDetection(): void {
    const unknown = this.fibres.filter(({ unit, cut }) => !cut && unit.up && this.numberOf(unit) === undefined);
    this.detectTrace.say('Node detect started');
    this.#detectNext(unknown);
  }

  stopDetection(): void {
    this.#detection.stop();
    this.detectTrace.say('Node detect finished.');
  }

  /** Packets are counted when somebody asks, so that a quiet site needs no timer. */
  count(fibre: Fibre): Fibre['packets'] {
    const { packets } = fibre;
    const entry = this.nodes.find(({ serial }) => serial === fibre.unit.serial);
    const now = this.master.clock.now();
    const sent = ((now - packets.countedAt) / 1000) * POLLS_PER_S;
    packets.sent += sent;
    packets.lost += sent * (entry && this.contact(entry) ? 1 - fibre.quality / 1000 : 1);
    packets.countedAt = now;
    return packets;
  }

  clearCounters(): void {
    this.countingSince = this.master.clock.now();
    for (const fibre of this.fibres) fibre.packets = { sent: 0, lost: 0, countedAt: this.countingSince };
  }

  isBeingVisited({ unit }: Fibre): boolean {
    return [...this.master.sessions].some((session) => session.visiting === unit);
  }

  #detectNext([fibre, ...rest]: Fibre[]): void {
    this.#detection.start(DETECT_STEP_MS, () => {
      if (!fibre) return this.stopDetection();
      const { unit, position } = fibre;
      this.detected.add(unit.serial);
      this.detectTrace.say(
        `Found node ${unit.serial} at bus ${busOf(position)}, rack ${position.rack}, slot ${position.slot}.`,
      );
      const room = this.nodes.length < MAX_NODES && this.numberOf(unit) === undefined;
      if (this.master.settings['NODE AUTOADD'] === '1' && room) this.add(entryFor(fibre));
      this.#detectNext(rest);
    });
  }

  #fetch(fibre: Fibre): void {
    const entry = this.nodes.find(({ serial }) => serial === fibre.unit.serial);
    if (!this.master.up || !entry || !this.contact(entry)) return;
    for (const alarm of fibre.unfetched.splice(0)) this.master.alarms.file(alarm);
  }
}

/** The line that adding a detected repeater makes. */
export function entryFor({ unit, position }: Fibre): NodeEntry {
  return { serial: unit.serial, bus: busOf(position), position, capabilities: 1, baud: 57600, standby: false };
}
