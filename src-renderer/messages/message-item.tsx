import { Reply, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatMoment } from '#shared/format';
import type { Message } from '#shared/model/messages';
import { useReplayed } from '../state/replay';
import { Badge, TINT_ICONS, Unknown } from '../ui/badge';
import { IconButton } from '../ui/button';
import { Raw } from '../ui/card';

const STATES: Record<Message['state'], string | null> = {
  new: 'New',
  received: null,
  draft: 'Draft',
  sent: 'Sent',
  report: 'Delivery report',
};

interface MessageItemProps {
  message: Message;
  onReply(to: string): void;
  onDelete(): void;
}

export function MessageItem({ message, onReply, onDelete }: MessageItemProps): ReactNode {
  const { state, party, time, text, dataHex, parts, stored } = message;
  const replayed = useReplayed() !== null;
  const incoming = state === 'new' || state === 'received';
  return (
    <li className="message">
      <div className="row">
        {!incoming && <span className="muted">To</span>}
        <strong className="clip">{party ?? <Unknown />}</strong>
        {STATES[state] && <Badge tone={state === 'new' ? 'info' : 'neutral'}>{STATES[state]}</Badge>}
        {parts.found < parts.total && (
          <Badge tone="warning" icon={TINT_ICONS.warning}>
            {parts.found} of {parts.total} parts
          </Badge>
        )}
        {!stored && <Badge title="The modem did not keep it, so it is gone once this tab closes.">Not stored</Badge>}
        <span className="grow" />
        {time && <time className="muted nowrap">{formatMoment(time)}</time>}
        <IconButton
          small
          hidden={replayed}
          icon={Reply}
          label={`Write to ${party ?? 'sender'}`}
          disabled={!/^\+?\d+$/.test(party ?? '')}
          onClick={() => onReply(party ?? '')}
        />
        <IconButton small hidden={replayed} icon={Trash2} label="Delete…" onClick={onDelete} />
      </div>
      {text === null ? (
        <>
          <p className="muted">Not text. Its bytes:</p>
          <Raw>{dataHex?.replace(/..(?!$)/g, '$& ')}</Raw>
        </>
      ) : (
        <p className="message-text" dir="auto">
          {text || <span className="muted">Empty</span>}
        </p>
      )}
    </li>
  );
}
