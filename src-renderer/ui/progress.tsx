import type { ReactNode } from 'react';
import type { Tint } from './badge';

interface BarProps {
  label: string;
  /** From 0 to 1; null while the end is not known. */
  fraction: number | null;
  tone?: Tint | undefined;
  /** `meter` for a level, such as a disk's use. */
  role?: 'progressbar' | 'meter';
}

export function ProgressBar({ label, fraction, tone, role = 'progressbar' }: BarProps): ReactNode {
  const percent = fraction === null ? undefined : Math.round(Math.min(1, Math.max(0, fraction || 0)) * 100);
  const meaning = { role, 'aria-label': label, 'aria-valuenow': percent };
  return (
    <span className="bar" data-tone={tone ?? 'info'} {...meaning}>
      <span style={{ width: percent === undefined ? undefined : `${percent}%` }} />
    </span>
  );
}
