import { type ReactNode, useState } from 'react';
import { togetherApi } from '#shared/api/together';
import { api } from '../state/api';
import { useConsole } from '../state/console';
import { useTask } from '../state/load';
import { useView } from '../state/view';
import { openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Checkbox } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { screens } from './screens';

export async function chooseTogether(connection: string): Promise<void> {
  await openDialog((close) => <TogetherDialog connection={connection} onClose={close} />);
  requestAnimationFrame(() => screens.get(connection)?.terminal.focus());
}

function TogetherDialog({ connection, onClose }: { connection: string; onClose(): void }): ReactNode {
  const open = useConsole((mirror) => mirror.connections).filter(({ link }) => link.kind === 'open');
  const { pair } = useView.getState();
  // Only what is in sight is ticked to begin with.
  const [ticked, setTicked] = useState(pair.includes(connection) ? pair : [connection]);
  const connections = open.map(({ id }) => id).filter((id) => ticked.includes(id));
  const start = useTask(() => api(togetherApi.set, { connections }).then(onClose));
  return (
    <Dialog title="Type to several at once" onClose={onClose}>
      <p className="muted">
        Keys pressed in one of these terminals go to them all. Macros, the command bar and pastes of whole lines stay
        with one. It pauses when any of them asks for a password.
      </p>
      {open.map(({ id, title, profile: { target } }) => (
        <Checkbox
          key={id}
          label={title === target ? title : `${title} · ${target}`}
          value={ticked.includes(id)}
          onChange={(on) => setTicked(on ? [...ticked, id] : ticked.filter((other) => other !== id))}
        />
      ))}
      {start.problem && <ProblemNotice problem={start.problem} />}
      <div className="buttons">
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="danger" disabled={connections.length < 2} busy={start.busy} onClick={() => start.run()}>
          {connections.length < 2 ? 'Type to them all' : `Type to all ${connections.length}`}
        </Button>
      </div>
    </Dialog>
  );
}
