import type { ReactNode } from 'react';
import { formatMeasure } from '#shared/format';
import type { Signal } from '#shared/model/site';
import { UnknownValue } from '../ui/facts';

export function SignalValue({ signal: { label, value, unit, raw } }: { signal: Signal }): ReactNode {
  return value === null ? (
    <UnknownValue label={label} raw={raw} />
  ) : (
    <span title={raw}>{formatMeasure(value, unit)}</span>
  );
}
