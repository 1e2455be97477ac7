import type { Clock } from '#shared/clock';
import type { Alarm, Severity } from '#shared/model/site';
import type { Shortfall } from '../../kit/claims';
import type { Mesh } from '../mesh';
import type { Meter } from '../meter';
import type { Radio } from '../radio';

/** What the connection has seen, which no single reply tells: a node that has left, a restart that is due. */
export interface MeshSite {
  radio: Radio;
  mesh: Mesh;
  meter: Meter;
  clock: Clock;
}

export function shortfall(id: string, severity: Severity, text: string, fix: string, panel: string): Shortfall {
  return { id, severity, text, fix: { text: fix, panel } };
}

export function shortfallOf({ key, severity, title, text, raw, advice = '' }: Alarm): Shortfall {
  return { ...shortfall(key, severity, title, advice, 'alarms'), evidence: raw ? [text, raw] : [text] };
}
