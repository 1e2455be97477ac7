import { type CSSProperties, type ReactNode, useEffect, useRef } from 'react';
import type { SiteNode } from '#shared/model/site';
import { badgesOf, STATES, useSelectedNode } from './node-state';

interface NodeChipProps {
  node: SiteNode;
  /** Said after its name, in place of its role, model and badges. */
  notes?: string[];
  style?: CSSProperties;
}

/** A node in a drawing. Pressing it opens its detail. */
export function NodeChip({ node, notes, style }: NodeChipProps): ReactNode {
  const [selected, select] = useSelectedNode();
  const { id, name, model, role, state } = node;
  const { words, tone, icon: Icon } = STATES[state];
  const pressed = selected?.id === id;
  const said = [state !== 'ok' && words, ...(notes ?? [role, model, ...badgesOf(node)])].filter(Boolean);
  const chip = useRef<HTMLButtonElement>(null);
  // The detail that opens below may cover it.
  useEffect(() => void (pressed && chip.current?.scrollIntoView({ block: 'nearest' })), [pressed]);
  return (
    <button
      ref={chip}
      type="button"
      className="node-chip"
      style={style}
      data-tone={tone}
      data-state={state}
      aria-pressed={pressed}
      onClick={() => select(pressed ? null : id)}
    >
      <Icon {...(state === 'ok' && { role: 'img', 'aria-label': words })} />
      <span>
        <strong>{name ?? id}</strong> {said.length > 0 && <small>{said.join(' · ')}</small>}
      </span>
    </button>
  );
}
