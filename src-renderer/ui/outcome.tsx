import type { ReactNode } from 'react';
import { OUTCOME_LABELS, type Outcome } from '#shared/model/outcome';
import type { Problem } from '#shared/problem';
import type { Tint } from './badge';
import { Notice } from './notice';

const TINTS: Record<Outcome, Tint> = { verified: 'good', refused: 'bad', unverified: 'warning' };

interface OutcomeNoticeProps {
  /** Undefined for work that wrote nothing. */
  outcome: Outcome | undefined;
  text?: string | undefined;
  problem?: Problem | null;
}

/** How something ended. Only what was verified gets the green tick. */
export function OutcomeNotice({ outcome, text, problem }: OutcomeNoticeProps): ReactNode {
  const label = outcome && `${OUTCOME_LABELS[outcome]}. `;
  if (!problem) {
    return (
      <Notice tone={outcome ? TINTS[outcome] : 'good'}>
        <strong>{label}</strong>
        {text}
      </Notice>
    );
  }
  return (
    <Notice tone={problem.kind === 'cancelled' ? (outcome ? 'warning' : 'info') : 'bad'}>
      <strong>
        {label}
        {problem.message}
      </strong>
      {problem.next && <p>{problem.next}</p>}
    </Notice>
  );
}
