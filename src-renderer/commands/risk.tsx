import { Pencil, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { matchAll } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import type { Catalog, Risk } from '#shared/catalog/types';
import { cancelled } from '#shared/problem';
import { confirm } from '../ui/ask';
import { Badge } from '../ui/badge';
import { Raw } from '../ui/card';

/** Reading needs no mark. */
export function RiskMark({ risk }: { risk: Risk | undefined }): ReactNode {
  if (risk === 'write') return <Badge icon={Pencil}>Changes</Badge>;
  if (risk !== 'disruptive') return null;
  return (
    <Badge tone="warning" icon={Zap}>
      Disruptive
    </Badge>
  );
}

function consequenceOf(catalog: Catalog, line: string): string | undefined {
  const costs = matchAll(catalog, line)
    .filter(({ form }) => form.risk === 'disruptive')
    .map(({ form }) => form.consequence ?? 'It may cut service or this connection.');
  return [...new Set(costs)].join(' ') || undefined;
}

/** Asks before a disruptive line, and fails as cancelled if the person thinks again. Answers whether it asked. */
export async function confirmLine(catalog: Catalog, line: string, known?: string): Promise<boolean> {
  const consequence = known ?? consequenceOf(catalog, line);
  if (consequence === undefined) return false;
  const detail = <Raw>{redactLine(catalog, line)}</Raw>;
  if (await confirm({ title: 'Send this disruptive command?', consequence, proceed: 'Send', detail })) return true;
  throw cancelled();
}
