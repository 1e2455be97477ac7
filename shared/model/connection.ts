import type { Param } from '../catalog/types';
import type { LineState } from '../exchange';
import type { Problem } from '../problem';
import type { LineSettings, Profile } from '../profile';

export type LinkState =
  /** `step` says what is being tried. */
  | { kind: 'opening'; step: string }
  | { kind: 'open' }
  /** Trying again by itself. */
  | { kind: 'reconnecting'; problem: Problem }
  /** Let go for another program. */
  | { kind: 'released' }
  | { kind: 'failed'; problem: Problem };

/** A way to make a simulator do something: raise an alarm, cut a fibre, reboot. */
export interface SimulatorControl {
  name: string;
  summary: string;
  params: Param[];
}

export interface SimulatorInfo {
  /** What follows `sim:`. */
  name: string;
  label: string;
  description: string;
  /** Its accounts and PINs, in words. */
  hint?: string;
}

export interface DeviceInfo {
  name: string;
  label: string;
  line: LineSettings;
  simulators: SimulatorInfo[];
  /** For a device that a file describes: one inside the program, or one in the data folder. */
  file?: 'built-in' | 'own';
}

/** The last call of a connection that is dialled. */
export interface CallStatus {
  number: string;
  /** Null until it is connected. */
  startedAt: number | null;
  endedAt: number | null;
  /** Set shortly before it is ended for being idle. */
  hangsUpAt: number | null;
}

export interface ConnectionStatus {
  id: string;
  profile: Profile;
  /** The family, once it is known. */
  device: string | null;
  /** The device file that adds to that family. */
  extension: string | null;
  /** What detection found, where it ran. */
  detected: { device: string | null; baud: number | null; model: string | null; problem?: Problem } | null;
  /** The connection whose line this one has borrowed. */
  parent: string | null;
  /** For the tab: "OMU-M Tunnel North". */
  title: string;
  link: LinkState;
  call?: CallStatus;
  /** Null on a link that has no line settings. */
  line: LineSettings | null;
  /** The line state, under the name that the API was released with. */
  stance: LineState;
  /** Why the panels are not being updated, as words to follow "Paused: ". */
  paused: string | null;
  /** Polling has stopped so that the device's idle logout can fire. */
  resting: boolean;
  keepWatching: boolean;
  /** Trouble that leaves the terminal usable: a silent line, an unknown device, another device on the cable. */
  notice: Problem | null;
  /** Null for real equipment. */
  simulator: (SimulatorInfo & { controls: SimulatorControl[] }) | null;
  /** The device has files to list, fetch and send. */
  files?: boolean;
  rxBytes: number;
  txBytes: number;
}
