import { FolderOpen } from 'lucide-react';
import { type ReactNode, useDeferredValue, useState } from 'react';
import { MAX_TEXT_BYTES, type ScriptLine, scriptsApi } from '#shared/api/terminal';
import { counted } from '#shared/format';
import { RiskMark } from '../commands/risk';
import { api } from '../state/api';
import { chooseFile } from '../state/files';
import { useLoad, useTask } from '../state/load';
import { openDialog } from '../ui/ask';
import { Badge, Toned } from '../ui/badge';
import { Button } from '../ui/button';
import { type Column, DataTable } from '../ui/data-table';
import { Dialog } from '../ui/dialog';
import { Field, TextArea } from '../ui/fields';
import { Notice, ProblemNotice } from '../ui/notice';
import { readText, tooLarge } from './sending';

interface Draft {
  name: string;
  text: string;
}

/** Kept in memory only, since a script may hold a secret. One that stopped can then be mended and run again. */
const drafts = new Map<string, Draft>();

function Meaning({ line: { mistake, warning, consequence, caution, meaning } }: { line: ScriptLine }): ReactNode {
  const words = mistake ?? warning ?? consequence ?? caution ?? meaning;
  return mistake || warning ? (
    <Toned tone={mistake ? 'bad' : 'warning'} title={words}>
      {words}
    </Toned>
  ) : (
    <span title={words}>{words}</span>
  );
}

const COLUMNS: Column<ScriptLine>[] = [
  { id: 'number', label: 'Line', width: 52, numeric: true, cell: ({ number }) => number },
  { id: 'text', label: 'Command', width: 210, cell: ({ text }) => <code title={text}>{text}</code> },
  {
    id: 'risk',
    label: 'Risk',
    width: 112,
    cell: ({ risk, caution, mistake }) =>
      risk === null ? !mistake && <Badge>Unknown</Badge> : <RiskMark risk={risk} caution={Boolean(caution)} />,
  },
  { id: 'meaning', label: 'What it does', cell: (line) => <Meaning line={line} /> },
];

function Verdict({ lines }: { lines: readonly ScriptLine[] }): ReactNode {
  const wrong = lines.filter(({ mistake }) => mistake);
  if (wrong[0]) {
    return (
      <Notice tone="bad">
        Line {wrong[0].number}: {wrong[0].mistake} {wrong.length > 1 && `There are ${wrong.length} mistakes in all.`}
      </Notice>
    );
  }
  const disruptive = lines.filter(({ risk }) => risk === 'disruptive').length;
  const unknown = lines.filter(({ risk }) => risk === null).length;
  const cautioned = lines.filter(({ risk, caution }) => caution && risk !== 'disruptive').length;
  const doubtful = lines.find(({ warning }) => warning);
  const warnings = [
    doubtful && `Line ${doubtful.number}: ${doubtful.warning}`,
    cautioned > 0 && `${counted(cautioned, 'line needs', 'lines need')} care, and you will be asked first.`,
    disruptive > 0 && `${counted(disruptive, 'line is', 'lines are')} disruptive, and you will be asked first.`,
    unknown > 0 && `${counted(unknown, 'line is', 'lines are')} not in the catalog, and will go as written.`,
  ].filter(Boolean);
  return warnings.length > 0 && <Notice tone="warning">{warnings.join(' ')}</Notice>;
}

function ScriptDialog({ connection, onClose }: { connection: string; onClose(): void }): ReactNode {
  const [draft, setDraft] = useState(drafts.get(connection) ?? { name: 'The script', text: '' });
  const change = (changes: Partial<Draft>): void => {
    drafts.set(connection, { ...draft, ...changes });
    setDraft({ ...draft, ...changes });
  };
  const text = useDeferredValue(draft.text);
  const preview = useLoad(async (signal) => {
    if (text.length > MAX_TEXT_BYTES) throw tooLarge('The script');
    return api(scriptsApi.preview, { connection, text }, signal);
  }, text);
  // The last preview stands while the next is made, so that the table does not flicker under typing.
  const [lines, setLines] = useState<ScriptLine[]>([]);
  if (preview.kind === 'ready' && preview.value !== lines) setLines(preview.value);
  const runnable =
    preview.kind === 'ready' && text === draft.text && lines.length > 0 && !lines.some(({ mistake }) => mistake);

  const task = useTask((work: () => Promise<void>) => work());
  const open = async (): Promise<void> => {
    const file = await chooseFile();
    if (file) change({ name: file.name, text: await readText(file) });
  };
  const run = async (): Promise<void> => {
    await api(scriptsApi.run, { connection, ...draft });
    onClose();
  };
  const problem = task.problem ?? (preview.kind === 'failed' && preview.problem);

  return (
    <Dialog title="Run a script" wide onClose={onClose}>
      <Field
        label="Script"
        help={`One command a line. It stops at the first error. Also: # comment, :wait SECONDS, :expect TEXT, :data TEXT. On any device: :send TEXT, :await SECONDS "TEXT" or "OTHER" goto NAME, :label NAME, :secret NAME, :keep NAME after "TEXT", \${NAME}.`}
      >
        {(control) => (
          <TextArea
            {...control}
            className="mono"
            rows={6}
            spellCheck={false}
            value={draft.text}
            onChange={(next) => change({ text: next })}
          />
        )}
      </Field>
      <div className="script-preview">
        <DataTable
          fill
          label="Preview"
          columns={COLUMNS}
          rows={preview.kind === 'failed' ? [] : lines}
          keyOf={({ number }) => String(number)}
          empty="Type or paste commands above, or open a file."
        />
      </div>
      {problem ? <ProblemNotice problem={problem} /> : <Verdict lines={lines} />}
      <div className="buttons">
        <Button icon={FolderOpen} onClick={() => task.run(open)}>
          Open a file…
        </Button>
        <span className="grow" />
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="primary" busy={task.busy} disabled={!runnable} onClick={() => task.run(run)}>
          Run
        </Button>
      </div>
    </Dialog>
  );
}

export async function openScript(connection: string): Promise<void> {
  await openDialog((close) => <ScriptDialog connection={connection} onClose={close} />);
}
