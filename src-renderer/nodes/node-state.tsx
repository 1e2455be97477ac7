import { CircleCheck, CircleHelp, CirclePause, type LucideIcon, TriangleAlert, Unplug } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { NodeLink, NodeState, SiteNode } from '#shared/model/site';
import { useConnectionId, useSite } from '../state/connection';
import { selectNode, useView } from '../state/view';
import { Badge, GradeMark, type Tint, Toned, Unknown } from '../ui/badge';

export const STATES: Record<NodeState, { words: string; tone: Tint; icon: LucideIcon }> = {
  lost: { words: 'No contact', tone: 'bad', icon: Unplug },
  alarm: { words: 'In alarm', tone: 'warning', icon: TriangleAlert },
  unknown: { words: 'Unknown', tone: 'neutral', icon: CircleHelp },
  standby: { words: 'Standby', tone: 'info', icon: CirclePause },
  ok: { words: 'OK', tone: 'good', icon: CircleCheck },
};

export function StateMark({ state }: { state: NodeState }): ReactNode {
  const { words, tone, icon } = STATES[state];
  return (
    <Toned tone={tone} icon={icon}>
      {words}
    </Toned>
  );
}

/** The id, where the name does not already say it. */
export function ownId({ id, name }: SiteNode): string | undefined {
  return name && !name.toLowerCase().includes(id.toLowerCase()) ? id : undefined;
}

/** Those that say more than the state does. */
export function badgesOf({ badges = [], state }: SiteNode): string[] {
  return badges.filter((badge) => badge !== STATES[state].words);
}

export function NodeBadges({ node }: { node: SiteNode }): ReactNode {
  return badgesOf(node).map((badge) => <Badge key={badge}>{badge}</Badge>);
}

export function LinkMark({ link: { state, grade } }: { link: NodeLink }): ReactNode {
  if (state === 'down') return <Toned tone="bad">Down</Toned>;
  if (state === 'standby') return <span className="muted">Standby</span>;
  if (grade) return <GradeMark grade={grade} />;
  return state === 'up' ? 'Up' : <Unknown />;
}

/** The node whose detail is open, and the way to open another's or none. */
export function useSelectedNode(): [SiteNode | undefined, (id: string | null) => void] {
  const connection = useConnectionId();
  const selected = useView(({ nodes }) => nodes[connection]);
  return [useSite(({ nodes }) => nodes.find(({ id }) => id === selected)), (id) => selectNode(connection, id)];
}

/** A node that was chosen before its serial number was read stays chosen once it has been. */
export function useSelectionFollowsNaming(): void {
  const connection = useConnectionId();
  const selected = useView(({ nodes }) => nodes[connection]);
  const ids = useSite(({ nodes }) => nodes.map(({ id }) => id));
  const before = useRef(ids);
  useEffect(() => {
    const named = selected?.startsWith('#') && !ids.includes(selected) && ids[before.current.indexOf(selected)];
    before.current = ids;
    if (named) selectNode(connection, named);
  }, [connection, selected, ids]);
}
