import { type CSSProperties, type ReactNode, useEffect, useRef } from 'react';
import type { SiteNode } from '#shared/model/site';
import { badgesOf, STATES, useSelectedNode } from './node-state';

interface NodeChipProps {
  node: SiteNode;
  /** Leaves out the model and badges. */
  brief?: boolean;
  style?: CSSProperties;
}

/** A node in a drawing. Pressing it opens its detail. */
export function NodeChip({ node, brief, style }: NodeChipProps): ReactNode {
  const [selected, select] = useSelectedNode();
  const { id, name, model, role, state } = node;
  const { words, tone, icon: Icon } = STATES[state];
  const pressed = selected?.id === id;
  const notes = [state !== 'ok' && words, role, ...(brief ? [] : [model, ...badgesOf(node)])].filter(Boolean);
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
        <strong>{name ?? id}</strong> {notes.length > 0 && <small>{notes.join(' · ')}</small>}
      </span>
    </button>
  );
}
