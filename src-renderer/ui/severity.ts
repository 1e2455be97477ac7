import { SEVERITIES, type Severity } from '#shared/model/site';

/** Sorts the worst first. */
export function bySeverity(one: { severity: Severity }, other: { severity: Severity }): number {
  return SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity);
}
