import './devices.css';
import { type ReactNode, useDeferredValue, useState } from 'react';
import { teachApi } from '#shared/api/teach';
import { counted } from '#shared/format';
import type { Seen, Taught } from '#shared/model/lesson';
import { mayInterrupt } from '../shell/tabs';
import { api } from '../state/api';
import { useLoad, useTask } from '../state/load';
import { openDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Checkbox, Field, Select, TextInput } from '../ui/fields';
import { Notice, ProblemNotice } from '../ui/notice';
import { attempt, toast } from '../ui/toast';
import { addDeviceFile } from './changes';
import { MarkedReply, MarkList } from './marking';
import { deviceFiles } from './operations';

/** Kept while the dialog is shut, so that the person can go and type another command. */
interface Draft {
  label: string;
  /** Absent while the proposed one stands. */
  prompt?: string;
  /** Each keeps the reply in which its values were marked. */
  taught: Taught[];
}

const drafts = new Map<string, Draft>();

function CommandLesson({ taught, onChange }: { taught: Taught; onChange(taught: Taught): void }): ReactNode {
  const { command, lines, marks, onlyReads } = taught;
  const marking = { lines, marks, onChange: (next: Taught['marks']) => onChange({ ...taught, marks: next }) };
  return (
    <>
      <p className="muted">
        Click each value that the panel should show. The file keeps this reply, so mark any secret in it too.
      </p>
      <MarkedReply {...marking} />
      {marks.length > 0 && <MarkList {...marking} />}
      <Checkbox
        label={
          <span>
            <code>{command}</code> only reads, so Craftport may send it by itself, again and again
          </span>
        }
        value={onlyReads}
        onChange={(next) => onChange({ ...taught, onlyReads: next })}
      />
    </>
  );
}

function TeachDialog({ connection, first, onClose }: { connection: string; first: Seen; onClose(): void }): ReactNode {
  const [draft, setDraft] = useState<Draft>(drafts.get(connection) ?? { label: '', taught: [] });
  const [picked, setPicked] = useState('');
  const change = (changes: Partial<Draft>): void => {
    drafts.set(connection, { ...draft, ...changes });
    setDraft({ ...draft, ...changes });
  };
  const prompt = draft.prompt ?? first.prompt;
  const looked = useLoad((signal) => api(teachApi.look, { connection, prompt }, signal), prompt);
  const [seen, setSeen] = useState(first);
  if (looked.kind === 'ready' && looked.value !== seen) setSeen(looked.value);

  const commands = seen.commands.map(
    (each) => draft.taught.find(({ command }) => command === each.command) ?? { ...each, marks: [], onlyReads: false },
  );
  const shown = commands.find(({ command }) => command === picked) ?? commands[0];
  const marked = commands.filter(({ marks }) => marks.length > 0);
  const lesson = { label: draft.label, prompt, habits: seen.habits, commands: marked };
  const key = useDeferredValue(JSON.stringify(lesson));
  const file = useLoad((signal) => api(teachApi.write, { connection, lesson }, signal), key);
  // What was last said stands while the next file is written, so that the dialog does not jump under typing.
  const [written, setWritten] = useState({ key: '', file });
  if (file.kind !== 'loading' && written.key !== key) setWritten({ key, file });
  const ready = written.file.kind === 'ready' ? written.file.value : undefined;

  const task = useTask(async () => {
    const { name, text } = await api(teachApi.write, { connection, lesson });
    if (!(await mayInterrupt(connection, 'Reconnect anyway'))) return;
    toast(`Saved as ${await addDeviceFile(`${name}.yaml`, text)}`);
    drafts.delete(connection);
    onClose();
    await attempt(() => api(teachApi.use, { connection, device: name }));
  });
  const choices = commands.map(({ command, marks }) => ({
    value: command,
    label: marks.length > 0 ? `${command} (${marks.length} marked)` : command,
  }));
  const polled = marked.filter(({ onlyReads, marks }) => onlyReads && marks.some(({ kind }) => kind !== 'secret'));
  const problem = task.problem ?? (looked.kind === 'failed' && looked.problem);

  return (
    <Dialog title="Teach it this device" wide onClose={onClose}>
      <div className="fields">
        <Field label="Name of the device">
          {(control) => (
            <TextInput {...control} maxLength={100} value={draft.label} onChange={(label) => change({ label })} />
          )}
        </Field>
        <Field label="Its prompt">
          {(control) => (
            <TextInput
              {...control}
              className="mono"
              maxLength={100}
              value={prompt}
              onChange={(next) => change({ prompt: next })}
            />
          )}
        </Field>
        <Field label="A command that you typed">
          {(control) => (
            <Select
              {...control}
              disabled={!shown}
              choices={choices}
              value={shown?.command ?? ''}
              onChange={setPicked}
            />
          )}
        </Field>
      </div>
      {shown ? (
        <CommandLesson
          taught={shown}
          onChange={(next) =>
            change({ taught: [...draft.taught.filter(({ command }) => command !== next.command), next] })
          }
        />
      ) : (
        <Notice>
          <strong>The terminal shows no command with a reply at this prompt.</strong>
          <p>Type one that shows values, such as its status, and come back. The device must echo what you type.</p>
        </Notice>
      )}
      {problem && <ProblemNotice problem={problem} />}
      {marked.length > 0 && written.file.kind === 'failed' && (
        <ProblemNotice tone="info" problem={written.file.problem} />
      )}
      {ready && (
        <details>
          <summary>
            {ready.name}.yaml passes its check, and polls {counted(polled.length, 'command')}
            {ready.replaces && <strong>. It replaces your file of that name</strong>}
          </summary>
          <pre className="teach-reply mono">{ready.text}</pre>
        </details>
      )}
      <div className="buttons">
        <Button variant="quiet" onClick={() => attempt(deviceFiles.run)}>
          Device files…
        </Button>
        <span className="grow" />
        <Button onClick={onClose}>Back to the terminal</Button>
        <Button variant="primary" busy={task.busy} disabled={!ready} onClick={() => task.run()}>
          {ready?.replaces ? 'Replace' : 'Save'} and reconnect
        </Button>
      </div>
    </Dialog>
  );
}

export async function teach(connection: string): Promise<void> {
  const first = await api(teachApi.look, { connection, prompt: drafts.get(connection)?.prompt });
  await openDialog((close) => <TeachDialog connection={connection} first={first} onClose={close} />);
}
