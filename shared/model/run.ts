// The record of one run of a walkthrough: what the report prints. It holds no secret.
import type { Problem } from '../problem';
import type { ClaimResult, ClaimState } from './claim';
import type { Outcome as WorkOutcome } from './outcome';
import { describeChange, type PlannedChange } from './settings';
import type { Identity } from './site';

/** `done` rests on the person's word, and `passed` on the device's. `not-needed` is a branch that was not taken. */
export type Outcome = 'waiting' | 'done' | 'passed' | 'failed' | 'skipped' | 'not-needed';

export const OUTCOME_WORDS: Record<Outcome, string> = {
  waiting: 'Not done',
  done: 'Done',
  passed: 'Passed',
  failed: 'Failed',
  skipped: 'Skipped',
  'not-needed': 'Not needed',
};

/** A step's claim, under the keys that runs are stored with. */
export interface CheckResult {
  label: string;
  /** `unknown`: it could not be read, which is no pass. */
  verdict: ClaimState;
  /** "at most 75 dB". */
  wanted: string;
  /** What the device said. */
  evidence: string[];
  /** What to try. Empty where it holds. */
  advice: string[];
  /** Those of the site check that it rests on. */
  claims?: ClaimResult[];
}

export interface Photo {
  /** Its name in the run's folder. It is a JPEG, PNG or WebP, and ends accordingly. */
  file: string;
  caption: string;
}

export interface StepRecord {
  /** The step's id, and for a repeated step `/` and its row's id. */
  key: string;
  section: string;
  title: string;
  outcome: Outcome;
  /** When it came to that outcome. */
  at: number | null;
  /** How often it was tried. */
  attempts: number;
  answers: { label: string; text: string }[];
  /** The settings that it wrote and read back, over all attempts. */
  changes: PlannedChange[];
  /** The least good outcome of what it wrote. Absent where it wrote nothing. */
  work?: WorkOutcome;
  /** What its actions reported. */
  messages: string[];
  checks: CheckResult[];
  photos: Photo[];
  /** Why it was skipped. */
  reason?: string;
  /** What stopped it short of its checks. */
  problem?: Problem;
}

export interface Run {
  id: string;
  /** The walkthrough's name. */
  walkthrough: string;
  title: string;
  identity: Identity;
  simulated: boolean;
  /** The row of the site plan that filled in its answers. */
  plannedSite: string | null;
  startedAt: number;
  /** Null while a step is waiting or has failed. */
  finishedAt: number | null;
  steps: StepRecord[];
}

export function isOpen({ outcome }: StepRecord): boolean {
  return outcome === 'waiting' || outcome === 'failed';
}

/** It wrote something that neither a read-back nor a check of the device has shown. */
export function isUnverified({ outcome, work }: StepRecord): boolean {
  return outcome === 'done' && work === 'unverified';
}

export function describeStep(step: StepRecord): string {
  return isUnverified(step) ? 'Done, not verified' : OUTCOME_WORDS[step.outcome];
}

/** What a step wrote, then what its actions reported. */
export function describeWork({ changes, messages }: StepRecord): string[] {
  const written = changes.flatMap(({ label, fields }) =>
    fields.map(
      (field) => `${label.includes(field.label) ? label : `${label}, ${field.label}`}: ${describeChange(field)}`,
    ),
  );
  return [...written, ...messages];
}

/** "12 passed, 3 done, 1 skipped". */
export function describeRun({ steps }: Pick<Run, 'steps'>): string {
  const unverified = steps.filter(isUnverified).length;
  const doubt = (outcome: Outcome): string =>
    outcome === 'done' && unverified > 0 ? ` (${unverified} not verified)` : '';
  return (['passed', 'done', 'skipped', 'failed', 'waiting'] as const)
    .map((outcome) => ({ outcome, count: steps.filter((step) => step.outcome === outcome).length }))
    .flatMap(({ outcome, count }) =>
      count > 0 ? `${count} ${OUTCOME_WORDS[outcome].toLowerCase()}${doubt(outcome)}` : [],
    )
    .join(', ');
}
