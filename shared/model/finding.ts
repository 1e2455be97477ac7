import type { ClaimResult } from './claim';
import type { Level } from './levels';
import type { PanelName, Severity } from './site';

/** One result of the site check. What could not be read is a finding too, of severity `indeterminate`. */
export interface Finding {
  id: string;
  severity: Severity;
  text: string;
  /** What the device said. */
  evidence: string[];
  /** What to do, and where: a panel, and the id of the node to choose in it. */
  fix?: { text: string; panel?: PanelName; node?: string };
}

/** Every claim of a check, and the findings of those that do not hold. */
export interface CheckedClaims {
  claims: ClaimResult[];
  /** Worst first. */
  findings: Finding[];
  /** As the claims saw them, each with the limits in force then. Absent for a family that has none. */
  levels?: Level[];
}

/** A site check that ran to its end. */
export interface SiteCheck extends CheckedClaims {
  at: number;
  /** What was looked at. */
  checklist: string[];
  /** Something has been written since, or the open alarms are no longer the same. */
  outdated: boolean;
}

export interface Verdict {
  /** `stay`: something is critical or major. `unknown`: not all was read. `judge`: only lesser findings. */
  kind: 'stay' | 'unknown' | 'judge' | 'leave';
  text: string;
}

export const isUnread = ({ severity }: Finding): boolean => severity === 'indeterminate';

/** The answer to "Can I leave?" */
export function verdictOn(findings: readonly Finding[]): Verdict {
  const unread = findings.filter(isUnread).length;
  const serious = findings.filter(({ severity }) => severity === 'critical' || severity === 'major').length;
  const counts = [
    [serious, 'to put right'],
    [findings.length - serious - unread, 'to look at'],
    [unread, 'that could not be read'],
  ] as const;
  const tally = counts
    .filter(([count]) => count > 0)
    .map(([count, what], at) => `${count} ${at > 0 ? '' : count === 1 ? 'thing ' : 'things '}${what}`)
    .join(', ');
  if (serious > 0) return { kind: 'stay', text: `Not yet: ${tally}.` };
  if (unread > 0) return { kind: 'unknown', text: `Not known: ${tally}.` };
  if (findings.length > 0) return { kind: 'judge', text: `Your call: ${tally}.` };
  return { kind: 'leave', text: 'Yes: the check found nothing wrong.' };
}
