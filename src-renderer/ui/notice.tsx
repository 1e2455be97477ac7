import type { ReactNode } from 'react';
import type { Problem } from '#shared/problem';
import { TINT_ICONS, type Tint } from './badge';

interface NoticeProps {
  tone?: Tint;
  children: ReactNode;
  /** Buttons, at its end. */
  actions?: ReactNode;
}

export function Notice({ tone = 'info', children, actions }: NoticeProps): ReactNode {
  const Icon = TINT_ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon />
      <div className="grow">{children}</div>
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

/** The cause, then the next step. */
export function ProblemNotice({
  problem,
  tone = 'bad',
  actions,
}: Omit<NoticeProps, 'children'> & { problem: Problem }): ReactNode {
  return (
    <Notice tone={tone} actions={actions}>
      <strong>{problem.message}</strong>
      {problem.next && <p>{problem.next}</p>}
    </Notice>
  );
}
