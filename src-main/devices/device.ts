import type { Catalog, Values } from '#shared/catalog/types';
import type { Clock } from '#shared/clock';
import type { Data, Exchange, Report } from '#shared/exchange';
import type { ClaimResult } from '#shared/model/claim';
import type { CheckedClaims } from '#shared/model/finding';
import type { JobResult } from '#shared/model/job';
import type { LevelKind } from '#shared/model/levels';
import type { Alarm, PanelName, Signal, Site } from '#shared/model/site';
import type { LineSettings, Profile } from '#shared/profile';
import type { Link } from '../links/link';
import type { FileSource } from '../procedures/files/source';
import type { JobContext } from '../procedures/job';
import type { SettingsDriver } from '../procedures/settings/settings-driver';
import type { SheetDriver } from '../procedures/sheet/sheet-driver';
import type { Engine, EngineHost, Reply } from '../protocols/engine';
import type { LogReader } from '../protocols/logs/logged';
import type { Design } from '../records/design';
import type { Poll } from '../session/poll';
import type { SendOptions, Wire } from '../session/wire';
import type { Signature } from './detection/signature';
import type { SimulatorSpec } from './simulator';

/** A device family: the default export of `devices/<name>/device.ts`. */
export interface Device {
  name: string;
  label: string;
  /** The device file that adds to the family. With `catalog`, it may change once the unit has said what it is. */
  readonly extension?: string | undefined;
  /** The names of its shell's modes. */
  modes?: string[];
  /** Its usual line settings. */
  line: LineSettings;
  catalog: Catalog;
  /** Absent for a family that is only ever chosen by hand. */
  recognise?: Signature;
  /** The kinds of level that it measures, whose limits the person can change. */
  levels?: readonly LevelKind[];
  /** The first is named after the family. */
  simulators: SimulatorSpec[];
  createEngine(host: EngineHost, profile: Profile): Engine;
  /** Reads what another terminal's screen showed of a conversation. */
  logReader?: LogReader;
  drive(context: DriverContext): Driver;
}

/** What a driver may do besides using the wire that it is handed. */
export interface DriverContext {
  readonly clock: Clock;
  readonly profile: Profile;
  /** The data folder. */
  readonly home: string;
  readonly site: Readonly<Site>;
  /** The limits of its levels, and what the person has planned for this site. */
  readonly design: Design;
  /** Where the person is looking. */
  readonly attention: { panels: readonly PanelName[]; node?: string };
  /** Replaces parts of the site. Parts that come out equal cost nothing. */
  update(changes: Partial<Site>): void;
  /** Sets the latest value of each series, and adds a point to its plot. */
  sample(signals: Signal[]): void;
  /** Adds to the alarm log. */
  log(alarms: Alarm[]): void;
  /** Makes a poll due now: a counter moved, or something was written. */
  refresh(poll: string): void;
  /** Stores the settings of the device, or of one node, in the data folder before `what`. Answers with the path. */
  backUp(wire: Wire, job: JobContext, what: string, node?: string): Promise<string>;
  /** Opens a connection of its own, in its own tab, over a lent link. Resolves once that has been closed. */
  nest(link: Link, options: { device?: string; title: string; signal: AbortSignal }): Promise<void>;
}

/** One connection's knowledge of its device. The panels are a fold of exchanges, so a saved log fills them too. */
export interface Driver {
  /** In the order of their first run. */
  polls: Poll[];
  /** Null where there is nothing to decode, or the reply is not understood. */
  decode(reply: Reply): Data | null;
  decodeReport?(line: string): Data | null;
  /** Sends a line of the person's, for a device whose text has an encoding of its own. Its payload comes as UTF-8. */
  send?(wire: Wire, line: string, options: SendOptions): Promise<Exchange>;
  /** Reads back a line of the person's that the device has accepted. Throws `not-taken`. */
  verify?(wire: Wire, exchange: Exchange): Promise<JobResult>;
  /** Every exchange, whoever sent it. */
  observe(exchange: Exchange): void;
  observeReport?(report: Report): void;
  /** Reads something that tells this unit from any other, to check after a reconnection. Writes nothing. */
  identify(wire: Wire): Promise<string | null>;
  /** The device rebooted or the login changed. Every poll is about to run again. */
  restarted?(): void;
  logIn?(wire: Wire, user: string, password: string): Promise<void>;
  /** How long the device lets a person idle. Polling stops after that, so that its logout can fire. */
  readonly idleLogoutMs?: number | undefined;
  /** Puts back any volatile switch that the panels changed. */
  leave?(wire: Wire): Promise<void>;
  /** Whether a whole or half-typed line would store such a switch for good. `leave` then runs before it. */
  savesBorrowed?(line: string): boolean;
  /** The family's catalog with what this unit adds or narrows. */
  catalog?(wire: Wire): Promise<Catalog>;
  /** By `Action.id`. Values are checked, and a disruptive action confirmed, before it is called. */
  actions?: Record<string, ActionHandler>;
  settings?: SettingsDriver;
  /** For a family whose sites are commissioned node by node. */
  sheet?: SheetDriver;
  files?: FileSource;
  /** The site check. Reads only. `onClaim` sees each claim when it is put forward, and again when it is settled. */
  prove?(wire: Wire, onClaim?: (claim: ClaimResult) => void): Promise<CheckedClaims>;
  /** Stops its own timers. */
  dispose?(): void;
}

export interface ActionCall {
  wire: Wire;
  job: JobContext;
  values: Values;
  /** The alarm's key, or the node's or row's id. */
  subject?: string;
}

export type ActionHandler = (call: ActionCall) => Promise<JobResult | undefined>;
