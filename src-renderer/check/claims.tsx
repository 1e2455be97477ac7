import { ChevronRight, Circle, CircleCheck, CircleHelp, CircleMinus, CircleX, type LucideIcon } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { checkApi } from '#shared/api/check';
import {
  type ClaimGroup,
  type ClaimResult,
  claimsByNode,
  STANDINGS,
  type Standing,
  standingOf,
  tallyOf,
} from '#shared/model/claim';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { useLoad } from '../state/load';
import { type Tint, Toned } from '../ui/badge';
import { Card } from '../ui/card';
import './check.css';

const MARKS: Record<Standing, { tone: Tint; icon: LucideIcon }> = {
  fails: { tone: 'bad', icon: CircleX },
  unknown: { tone: 'warning', icon: CircleHelp },
  pending: { tone: 'neutral', icon: Circle },
  holds: { tone: 'good', icon: CircleCheck },
  notChecked: { tone: 'neutral', icon: CircleMinus },
};
const WORST_FIRST: readonly Standing[] = ['fails', 'unknown', 'pending', 'holds', 'notChecked'];

const inOrder = (claims: readonly ClaimResult[]): ClaimResult[] =>
  WORST_FIRST.flatMap((standing) => claims.filter((claim) => standingOf(claim) === standing));

function ClaimList({ label, claims }: { label: string; claims: readonly ClaimResult[] }): ReactNode {
  return (
    <ul aria-label={label}>
      {claims.map((claim) => (
        <li key={claim.id} className="claim">
          <Toned {...MARKS[standingOf(claim)]}>{STANDINGS[standingOf(claim)]}</Toned>
          <div>
            <p>{claim.text}</p>
            {claim.detail && <p className="muted">{claim.detail}</p>}
            <p className="claim-evidence">{claim.evidence.join('\n')}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}

/** One line for a unit, until it is opened. */
function Group({ group: { title, claims }, alone }: { group: ClaimGroup; alone: boolean }): ReactNode {
  const [chosen, choose] = useState<boolean>();
  const open = chosen ?? alone;
  const ordered = inOrder(claims);
  return (
    <details
      className="claim-group"
      open={open}
      onToggle={({ currentTarget }) => currentTarget.open !== open && choose(currentTarget.open)}
    >
      <summary>
        <ChevronRight />
        <span className="grow">{title}</span>
        <Toned {...MARKS[ordered[0] ? standingOf(ordered[0]) : 'pending']}>{tallyOf(claims)}</Toned>
      </summary>
      {open && <ClaimList label={title} claims={ordered} />}
    </details>
  );
}

export function ClaimGroups({ claims }: { claims: readonly ClaimResult[] }): ReactNode {
  const groups = claimsByNode(claims);
  return groups.map((group) => <Group key={group.node ?? ''} group={group} alone={groups.length === 1} />);
}

export function Claims({ title, claims }: { title: string; claims: readonly ClaimResult[] }): ReactNode {
  if (claims.length === 0) return null;
  return (
    <Card title={title} tools={<span className="muted">{tallyOf(claims)}</span>} flush>
      <ClaimGroups claims={claims} />
    </Card>
  );
}

/** Of the check under way. It is read again whenever `settled` moves. */
export function ClaimsSoFar({ settled }: { settled: number }): ReactNode {
  const connection = useConnectionId();
  const loaded = useLoad((signal) => api(checkApi.claims, { connection }, signal), connection);
  const reload = useEffectEvent((_settled: number) => loaded.reload());
  useEffect(() => reload(settled), [settled]);
  const claims = loaded.kind === 'ready' ? loaded.value : [];
  const found = claims.filter((claim) => ['fails', 'unknown'].includes(standingOf(claim)));
  return (
    <>
      {found.length > 0 && (
        <Card title="Found so far" flush>
          <ClaimList label="Found so far" claims={inOrder(found).map((claim) => ({ ...claim, evidence: [] }))} />
        </Card>
      )}
      <Claims title="Being checked" claims={claims} />
    </>
  );
}
