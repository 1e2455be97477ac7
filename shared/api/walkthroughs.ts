import { z } from 'zod';
import type { Param } from '../catalog/types';
import type { FileRef } from '../model/job';
import type { Run } from '../model/run';
import type { Diagram } from '../model/walkthrough';
import type { Problem } from '../problem';
import { type Changes, fileRefSchema, following, method, onConnection, valuesSchema } from './contract';

/** The panel that the jobs of steps belong to. */
export const WALKTHROUGH_PANEL = 'walkthroughs';

export interface Offer {
  name: string;
  title: string;
  summary: string;
  devices: string[];
  /** Loaded from a file, and so removable. */
  own: boolean;
  /** Its last run on this device. */
  last?: Run;
}

export interface Offers {
  offers: Offer[];
  /** The files in the data folder that cannot be used. */
  problems: Problem[];
}

/** A step as it is put to the person, with its blanks filled in. */
export interface OpenedStep {
  key: string;
  section: string;
  title: string;
  text: string[];
  caution?: string;
  diagram?: Diagram;
  panel?: string;
  params: Param[];
  /** What to photograph. */
  photo?: string;
  /** What it will do to the device, in words. */
  intentions: string[];
  hasChecks: boolean;
  /** It applies the site's sheet, which is filled in first. */
  appliesSheet: boolean;
}

export interface Walking {
  run: Run | null;
  /** Why the progress could not be stored. */
  unsaved: Problem | null;
}

/** A name, or a file that is used without being kept. */
const walkthrough = z.union([fileRefSchema, z.string()]);
const onStep = { ...onConnection, key: z.string() };

export const walkthroughsApi = {
  /** All of them, or those for the device on a connection. */
  list: method('walkthroughs.list', { connection: z.string().optional() }).returns<Offers>(),
  /** Checks a team's file, and keeps it in the data folder. Answers with its name. */
  add: method('walkthroughs.add', { file: fileRefSchema }).returns<string>(),
  remove: method('walkthroughs.remove', { name: z.string() }).returns(),
  /** Its file, as a start for one's own. */
  text: method('walkthroughs.text', { walkthrough }).returns<string>(),

  start: method('walkthroughs.start', {
    ...onConnection,
    walkthrough,
    /** `resume` goes on with the last run on this device. `either` does so if that is unfinished. */
    how: z.enum(['afresh', 'resume', 'either']),
    /** A row of the site plan. */
    plan: z.record(z.string().max(40), z.union([z.string().max(500), z.number()])).optional(),
    /** Nobody is there to fill in the sheet, so a step that applies it is not needed. */
    withoutSheet: z.boolean().optional(),
  }).returns<Run>(),
  /** Puts it aside. Its progress stays stored. */
  leave: method('walkthroughs.leave', onConnection).returns(),
  watch: method('walkthroughs.watch', { ...onConnection, ...following }).returns<Changes<Walking>>(),

  /** The named step, or else the first that is open. Null when none is. It may read the device, and writes nothing. */
  open: method('walkthroughs.open', { ...onConnection, key: z.string().optional() }).returns<OpenedStep | null>(),
  /** Carries out the step that was opened last. Answers with a job's id. The job fails unless the step passes. */
  perform: method('walkthroughs.perform', {
    ...onStep,
    values: valuesSchema.default({}),
    /** Reads the checks again, and repeats nothing else. */
    checksOnly: z.boolean().default(false),
  }).returns<string>(),
  skip: method('walkthroughs.skip', { ...onStep, reason: z.string().max(500) }).returns(),
  addPhoto: method('walkthroughs.addPhoto', { ...onStep, file: fileRefSchema }).returns(),
  removePhoto: method('walkthroughs.removePhoto', { ...onStep, photo: z.string() }).returns(),
  photo: method('walkthroughs.photo', { ...onStep, photo: z.string() }).returns<FileRef>(),
};
