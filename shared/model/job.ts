import type { Choice, Param, Values } from '../catalog/types';
import type { Problem } from '../problem';
import type { Outcome } from './outcome';

/** A file that the main process holds for the window: one that was chosen, or one to be saved. */
export interface FileRef {
  id: string;
  name: string;
  size: number;
  /** Only of one that is kept where the person can find it, and so needs no saving. */
  path?: string;
}

export interface Progress {
  done: number;
  total: number;
  unit: 'bytes' | 'items' | 'percent';
  /** "3 resends". */
  detail?: string;
}

export interface JobStep {
  label: string;
  state: 'running' | 'done' | 'failed';
  progress?: Progress & { perSecond: number | null; leftMs: number | null };
}

/** Something that only the person can answer. The window shows a dialog; the command line prompts. */
export type Question =
  /** With `caution`, an unattended run goes on after a warning. */
  | { kind: 'confirm'; title: string; consequence: string; proceed: string; caution?: boolean }
  /** `role` tells the command line which environment variable may answer, unless `variable` names one. */
  | { kind: 'password'; title: string; role: 'user' | 'admin' | 'other'; variable?: string }
  /** `unattended` is the answer when nobody is there to choose. */
  | { kind: 'choice'; title: string; choices: (Choice & { help?: string })[]; unattended?: string }
  | { kind: 'form'; title: string; text?: string; params: Param[] }
  | { kind: 'file'; title: string; accept?: string };

export interface Answers {
  confirm: true;
  password: string;
  choice: string;
  form: Values;
  file: FileRef;
}

export type JobAnswer = Answers[Question['kind']];

export interface JobResult {
  /** For work that writes. */
  outcome?: Exclude<Outcome, 'refused'>;
  message?: string;
  /** Offered for saving. */
  files?: FileRef[];
  /** For the caller that started the job. */
  data?: unknown;
}

export type JobState =
  | { kind: 'running' }
  | { kind: 'asking'; question: Question }
  | { kind: 'done'; result: JobResult }
  /** With `outcome` where something had been written, or may have been. */
  | { kind: 'failed'; problem: Problem; outcome?: Outcome };

/** Long work: it shows progress, can ask, and can be cancelled. */
export interface Job {
  id: string;
  connection: string | null;
  title: string;
  /** The panel that shows it in full. */
  panel?: string;
  /** Keeps the laptop awake, and closing the window asks first. */
  critical: boolean;
  startedAt: number;
  steps: JobStep[];
  /** The last lines of a live view, such as a ping. */
  output: string[];
  /** How many lines there have been in all. */
  printed: number;
  state: JobState;
}
