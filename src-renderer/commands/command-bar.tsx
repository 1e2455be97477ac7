import './commands.css';
import { CornerDownLeft } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useId, useState } from 'react';
import { matchAll, rangeRefusal } from '#shared/catalog/lines';
import type { Catalog } from '#shared/catalog/types';
import { badInput, describeProblem } from '#shared/problem';
import { openSearch } from '../shell/overlays';
import { useCatalog } from '../state/catalog';
import { useConnectionId } from '../state/connection';
import { useTask } from '../state/load';
import { Toned } from '../ui/badge';
import { Button } from '../ui/button';
import { hintFor } from './completion';
import { HintView } from './hint-view';
import { LastReply, useLastTyped } from './last-reply';
import { LineInput } from './line-input';
import { isPlainWords } from './plain-words';
import { confirmLine } from './risk';
import { typeLine } from './type-line';
import { useLineHistory } from './use-history';

function Bar({ catalog }: { catalog: Catalog }): ReactNode {
  const connection = useConnectionId();
  const noteId = useId();
  const [line, setLine] = useState('');
  const [tried, setTried] = useState<string>();
  const [history, remember] = useLineHistory(catalog);
  const [searched, setSearched] = useState<string>();
  const last = useLastTyped();
  const hint = hintFor(catalog, line);

  const mistake = matchAll(catalog, line.trim()).map(rangeRefusal).find(Boolean);

  const sending = useTask(async () => {
    const command = line.trim();
    setTried(line);
    setSearched(undefined);
    if (mistake) throw badInput(mistake, 'Nothing was sent. The terminal sends any line as it is.');
    await confirmLine(catalog, command);
    await typeLine(connection, command);
    remember(command);
    // The next line may be under way by now.
    setLine((now) => (now.startsWith(line) ? now.slice(line.length) : now));
  });
  const submitted = (event: SubmitEvent): void => {
    event.preventDefault();
    if (line.trim() === '' || sending.busy) return;
    if (mistake || !isPlainWords(catalog, line.trim())) return void sending.run();
    setSearched(line);
    void openSearch(line.trim());
  };

  const note = (): ReactNode => {
    if (searched === line) {
      return (
        <p className="row grow">
          <span className="grow">Not sent: that is no command that Craftport knows for this device.</span>
          <Button small onClick={() => sending.run()}>
            Send it as typed
          </Button>
        </p>
      );
    }
    if (sending.problem && tried === line) return <Toned tone="bad">{describeProblem(sending.problem)}</Toned>;
    if (hint) return <HintView hint={hint} />;
    if (last) return <LastReply catalog={catalog} exchange={last} />;
    return <p className="muted">Each reply is explained here, whether you type in the terminal or below.</p>;
  };

  return (
    <form className="command-bar" aria-label="Command bar" onSubmit={submitted}>
      <div id={noteId} className="command-note" role="status">
        {note()}
      </div>
      <div className="row">
        <LineInput catalog={catalog} history={history} line={line} onChange={setLine} describedBy={noteId} />
        <Button type="submit" icon={CornerDownLeft}>
          Send
        </Button>
      </div>
    </form>
  );
}

export function CommandBar(): ReactNode {
  const catalog = useCatalog();
  return catalog.kind === 'ready' && <Bar catalog={catalog.value} />;
}
