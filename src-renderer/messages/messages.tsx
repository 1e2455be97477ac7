import { MessageSquare, SquarePen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { create } from 'zustand';
import { DELETE_MESSAGE, type Mailbox, SEND_MESSAGE } from '#shared/model/messages';
import { useConnectionId, useSite } from '../state/connection';
import { runAction } from '../ui/actions';
import { Button } from '../ui/button';
import { Card, Scroll } from '../ui/card';
import { SearchInput } from '../ui/fields';
import { PanelContent, PanelJobs, Unread } from '../ui/panel';
import { PanelViews } from '../ui/panel-views';
import { Empty, Failed } from '../ui/states';
import { Composer, type Draft } from './composer';
import { MessageItem } from './message-item';
import './messages.css';

/** By connection, so that a look at another panel does not cost a half-written text. */
const useDrafts = create<Record<string, Draft | null>>(() => ({}));

function MessageList({
  mailbox,
  search,
  onReply,
}: {
  mailbox: Mailbox;
  search: string;
  onReply(to: string): void;
}): ReactNode {
  const connection = useConnectionId();
  const remove = useSite(({ actions }) => actions.find(({ id }) => id === DELETE_MESSAGE));
  const { memory, used, total, messages, problem } = mailbox;
  if (problem && !messages?.length) return <Failed problem={problem} />;
  if (!messages?.length) {
    return (
      <Unread panel="messages">
        <Empty icon={MessageSquare} title={memory ? `No messages in this memory (${memory})` : 'No messages'} />
      </Unread>
    );
  }
  const wanted = search.trim().toLowerCase();
  const shown = messages.filter(({ party, text }) => `${party} ${text}`.toLowerCase().includes(wanted));
  const usage = used !== null && total !== null && <span className="muted">{`${used} of ${total} places in use`}</span>;
  return (
    <Card title={memory ?? 'Messages'} tools={usage} flush>
      {shown.length === 0 && <Empty title="No message matches" />}
      <ul className="messages" aria-label="Messages">
        {shown.map((message) => (
          <MessageItem
            key={message.id}
            message={message}
            onReply={onReply}
            onDelete={() => remove && runAction(connection, remove, message.id)}
          />
        ))}
      </ul>
    </Card>
  );
}

function Mail(): ReactNode {
  const connection = useConnectionId();
  const mailbox = useSite((site) => site.mailbox);
  const send = useSite(({ actions }) => actions.find(({ id }) => id === SEND_MESSAGE));
  const draft = useDrafts((drafts) => drafts[connection]);
  const [search, setSearch] = useState('');
  const setDraft = (next: Draft | null): void => useDrafts.setState({ [connection]: next });
  const writeTo = (to: string): void => setDraft({ to, text: draft?.text ?? '' });
  return (
    <>
      <div className="toolbar">
        <SearchInput label="Find a message" value={search} onChange={setSearch} />
        <span className="grow" />
        <Button icon={SquarePen} disabled={!send} onClick={() => writeTo(draft?.to ?? '')}>
          New message
        </Button>
      </div>
      <Scroll label="Contents of messages">
        <PanelJobs panel="messages" />
        {send && draft && <Composer send={send} draft={draft} onChange={setDraft} />}
        {mailbox && <MessageList mailbox={mailbox} search={search} onReply={writeTo} />}
        <PanelContent panel="messages" />
      </Scroll>
    </>
  );
}

const VIEWS = [{ value: '', label: 'All messages', view: Mail }];

export function Messages(): ReactNode {
  return <PanelViews panel="messages" views={VIEWS} except={[SEND_MESSAGE]} />;
}
