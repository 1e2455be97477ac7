import { Maximize2 } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { connectionApi } from '#shared/api/connection';
import { summaryOf } from '#shared/catalog/phrases';
import type { Catalog } from '#shared/catalog/types';
import type { Exchange } from '#shared/exchange';
import { describeProblem } from '#shared/problem';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { follow } from '../state/follow';
import { openDialog } from '../ui/ask';
import { Toned } from '../ui/badge';
import { IconButton } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { readReply, silenceOf } from './reading';
import { ReplyView } from './reply-view';

/** The person's last command, from the terminal or the bar. */
export function useLastTyped(): Exchange | undefined {
  const connection = useConnectionId();
  const [last, setLast] = useState<Exchange>();
  useEffect(
    () =>
      follow({
        fetch: (since, signal) => api(connectionApi.typed, { connection, since }, signal),
        take: ({ items }) => setLast(items.at(-1)),
      }),
    [connection],
  );
  return last;
}

export function LastReply({ catalog, exchange }: { catalog: Catalog; exchange: Exchange }): ReactNode {
  const { command, data, lines, error, node } = exchange;
  const { about, phrases } = readReply(catalog, command, data);
  const undecoded =
    lines.length === 0 ? silenceOf(catalog, command) : 'The reply is not decoded. It is in the terminal.';
  const showWhole = (): unknown =>
    openDialog((close) => (
      <Dialog wide title={command} onClose={close}>
        {about && <p className="muted">{about}</p>}
        <ReplyView catalog={catalog} exchange={exchange} />
      </Dialog>
    ));
  return (
    <>
      <div className="grow">
        <p className="clip muted">
          <code>{command}</code> {node && !command.includes(node) && `on node ${node}`} ·{' '}
          {about ?? 'Not in the catalog'}
        </p>
        <p className="command-words">
          {error ? <Toned tone="bad">{describeProblem(error)}</Toned> : summaryOf(phrases) || undecoded}
        </p>
      </div>
      <IconButton small icon={Maximize2} label="Show the whole reply in words" onClick={showWhole} />
    </>
  );
}
