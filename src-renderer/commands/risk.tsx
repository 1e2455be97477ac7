import { Pencil, TriangleAlert, Zap } from 'lucide-react';
import type { ReactNode } from 'react';
import { costOf } from '#shared/catalog/cautions';
import { matchAll } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import type { Catalog, Risk } from '#shared/catalog/types';
import { cancelled } from '#shared/problem';
import { confirm } from '../ui/ask';
import { Badge } from '../ui/badge';
import { Raw } from '../ui/card';

/** Reading needs no mark. */
export function RiskMark({ risk, caution }: { risk: Risk | undefined; caution?: boolean }): ReactNode {
  if (caution && risk !== 'disruptive')
    return (
      <Badge tone="warning" icon={TriangleAlert}>
        Caution
      </Badge>
    );
  if (risk === 'write') return <Badge icon={Pencil}>Changes</Badge>;
  if (risk !== 'disruptive') return null;
  return (
    <Badge tone="warning" icon={Zap}>
      Disruptive
    </Badge>
  );
}

/** Asks before a line that is disruptive or has a caution, and fails as cancelled if the person thinks again. Answers whether it asked. */
export async function confirmLine(catalog: Catalog, line: string, known?: string): Promise<boolean> {
  const consequence = costOf(catalog, line) ?? known;
  if (consequence === undefined) return false;
  const detail = <Raw>{redactLine(catalog, line)}</Raw>;
  const disruptive = known !== undefined || matchAll(catalog, line).some(({ form }) => form.risk === 'disruptive');
  const title = disruptive ? 'Send this disruptive command?' : 'Send this command?';
  if (await confirm({ title, consequence, proceed: 'Send', detail })) return true;
  throw cancelled();
}
