import { type Grade, SEVERITIES, type Severity } from '#shared/model/site';

/** Sorts the worst first. */
export function bySeverity(one: { severity: Severity }, other: { severity: Severity }): number {
  return SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity);
}

const GRADES: readonly Grade[] = ['poor', 'fair', 'good', 'excellent'];

/** From 0 for the worst. What has no grade comes after all that have one. */
export function rankOf(grade: Grade | undefined): number {
  return grade ? GRADES.indexOf(grade) : GRADES.length;
}
