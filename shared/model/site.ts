// The device-neutral model. Every family fills the same shapes, and the panels know no vendor.
import type { Param, Risk } from '../catalog/types';
import type { Problem } from '../problem';
import type { Judged } from './levels';
import type { Mailbox } from './messages';

/** `overview`, `alarms`, `nodes`, `signal`, `firmware`, `messages`, or a part of one: `alarms/log`, `settings/users`. */
export type PanelName = string;

export interface Identity {
  model: string | null;
  name: string | null;
  id: string | null;
  serial: string | null;
}

/** How a value should strike the eye. Always shown with a word or an icon, never by colour alone. */
export type Tone = 'good' | 'warning' | 'bad';

/** One labelled value. */
export interface Fact {
  /** Stable, for checks and walkthroughs: `door`, `clockOffsetS`. */
  id: string;
  label: string;
  /** In words, with its unit. Null when it could not be read or decoded. */
  text: string | null;
  /** The same for programs. */
  value?: string | number | boolean | null;
  tone?: Tone;
  /** The device's own name for it, shown beside the words. */
  code?: string;
  /** From 0 to 1, drawn as a bar. */
  fraction?: number;
  /** The reply that it came from. */
  raw?: string;
  problem?: Problem;
}

export interface FactGroup {
  id: string;
  panel: PanelName;
  title: string;
  facts: Fact[];
}

export const SEVERITIES = ['critical', 'major', 'minor', 'warning', 'indeterminate', 'cleared'] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface Alarm {
  /** Unique within its list. A log entry that arrives again under the same key replaces the first. */
  key: string;
  /** The id of the node that raised it. */
  node: string | null;
  event: number | null;
  code: string;
  severity: Severity;
  /** The device's clock, with no zone: `2026-03-02T04:08:20`. */
  time: string | null;
  /** The device's own words. */
  text: string;
  /** The condition in ours: "Door open". */
  title: string;
  /** What to check next. */
  advice?: string;
  /** Equal for a raise and its clear. Absent for an event that never clears, such as a login. */
  condition?: string;
  /** Somebody logged in or out. A login that failed is not marked, so that it is never hidden. */
  login?: boolean;
  acknowledged?: boolean;
  /** Its place in the device's log, where higher is newer. A clock that was set back makes times a poor guide. */
  sequence?: number;
  details?: Fact[];
  raw?: string;
}

/** How far the alarm log has been read. Its entries travel in a feed of their own. */
export interface LogProgress {
  read: number;
  total: number | null;
}

export type NodeState = 'ok' | 'alarm' | 'lost' | 'standby' | 'unknown';

export interface SiteNode {
  /** The serial number. Until that has been read, `#` and the node's number. */
  id: string;
  name: string | null;
  model: string | null;
  state: NodeState;
  /** How commands reach it. Absent for the device on the cable. */
  address?: string;
  /** "Master", "Serving cell", "Control node". */
  role?: string;
  /** "Dual-fed", "Standby". */
  badges?: string[];
  /** Columns of the table, by fact id. */
  facts: Fact[];
  /** Shown only in the node's detail. */
  details?: Fact[];
}

export type Grade = 'excellent' | 'good' | 'fair' | 'poor';

export interface NodeLink {
  from: string;
  to: string;
  state: 'up' | 'down' | 'standby' | 'unknown';
  grade?: Grade;
  label?: string;
  /** Where the link leaves a master. */
  port?: { rack: number; slot: number };
  /** The signal values to draw along it, as the series of each direction. */
  levels?: { label: string; down?: string; up?: string }[];
  /** On a route that traffic takes now. */
  routed?: boolean;
}

export interface Topology {
  /** `racks`: a master, its racks and slots, and what they feed. `graph`: peers. `list`: a table alone. */
  layout: 'racks' | 'graph' | 'list';
  links: NodeLink[];
}

/** The latest value of one series. */
export interface Signal extends Judged {
  /** A node's id. */
  source: string;
  /** `rssi`, `rsrp`, `rsrq`, `snr`, `linkQuality`, `gain`, ... */
  metric: string;
  /** Tells apart several series of one source and metric: an antenna port, a rack. */
  channel?: string;
  label: string;
  value: number | null;
  unit: string;
  grade?: Grade;
  /** The ends of a gauge, worst first. */
  scale?: [worst: number, best: number];
  /** What matters most on this device: Signal and Aim open on it. */
  leads?: boolean;
  /** Plotted because the person pinned it; holds the name to unpin. */
  pinned?: string;
  raw?: string;
}

export interface Sample {
  series: string;
  at: number;
  value: number | null;
}

export function seriesOf({ source, metric, channel }: Pick<Signal, 'source' | 'metric' | 'channel'>): string {
  return [source, metric, channel ?? ''].join('/');
}

export interface FirmwareVersion {
  component: string;
  version: string | null;
  /** A node's id. Absent for the device on the cable. */
  node?: string;
  /** Differs from what its peers run. */
  mismatch?: boolean;
}

export interface TableRow {
  id: string;
  /** By column id. Null is unknown. */
  cells: Record<string, string | number | null>;
  tone?: Tone;
}

/** A list that only some devices have: heartbeats, stored packages, users, data contexts. */
export interface Table {
  id: string;
  panel: PanelName;
  title: string;
  columns: { id: string; label: string; numeric?: boolean }[];
  rows: TableRow[];
  /** What to say when there are no rows. */
  empty: string;
}

/** Something that a panel offers to do. It runs as a job. */
export interface Action {
  /** The panels know two: `acknowledge`, offered on alarms that are not yet, and `unpin`, run on `Signal.pinned`. */
  id: string;
  panel: PanelName;
  label: string;
  /** What it is offered on: each alarm, each node, or each row of a table. Absent for the panel itself. */
  on?: 'alarm' | 'node' | { table: string };
  /** The keys or ids that it is offered on. Absent for all. */
  only?: string[];
  help?: string;
  params?: Param[];
  risk: Risk;
  consequence?: string;
  /** What it can cost, where its `risk` is not `disruptive`. A person is asked first. */
  caution?: string;
  /** Must not be cut off: the laptop stays awake, and closing asks first. */
  critical?: boolean;
  /** Why it cannot be used now. */
  unavailable?: string;
}

/** A state that must not be forgotten, shown above every panel: RF muted, a test transmission. */
export interface Banner {
  id: string;
  tone: Tone;
  text: string;
  /** The id of the action that ends it. */
  action?: string;
}

export interface Account {
  user: string | null;
  /** Null until the device has said. */
  readOnly: boolean | null;
}

/** How fresh a panel is. Absent until its first read has ended. */
export interface Freshness {
  at: number;
  problem?: Problem;
}

export interface Site {
  /** The panels that this device can fill. */
  panels: PanelName[];
  freshness: Record<PanelName, Freshness>;
  identity: Identity;
  account: Account | null;
  facts: FactGroup[];
  alarms: Alarm[];
  /** Null for a device that keeps no log. */
  alarmLog: LogProgress | null;
  nodes: SiteNode[];
  topology: Topology;
  signal: Signal[];
  firmware: FirmwareVersion[];
  tables: Table[];
  actions: Action[];
  banners: Banner[];
  /** Null for a device that has no text messages. */
  mailbox: Mailbox | null;
  /** Goes up with everything that may have changed a setting, so that what shows one knows to read it again. */
  revision: number;
}

export function emptySite(): Site {
  return {
    panels: [],
    freshness: {},
    identity: { model: null, name: null, id: null, serial: null },
    account: null,
    facts: [],
    alarms: [],
    alarmLog: null,
    nodes: [],
    topology: { layout: 'list', links: [] },
    signal: [],
    firmware: [],
    tables: [],
    actions: [],
    banners: [],
    mailbox: null,
    revision: 0,
  };
}
