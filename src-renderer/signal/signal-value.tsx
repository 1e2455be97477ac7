import type { ReactNode } from 'react';
import { describeLevel } from '#shared/model/levels';
import type { Signal } from '#shared/model/site';
import { UnknownValue } from '../ui/facts';

export function SignalValue({ signal }: { signal: Signal }): ReactNode {
  const { label, raw } = signal;
  const text = describeLevel(signal);
  return text === null ? <UnknownValue label={label} raw={raw} /> : <span title={raw}>{text}</span>;
}
