import { ArrowUp, Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { consoleApi } from '#shared/api/console';
import type { Param } from '#shared/catalog/types';
import { choice, param, text } from '#shared/catalog/values';
import { MACRO_KEYS, MAX_MACRO_LENGTH, MAX_MACROS, type Macro } from '#shared/macros';
import { straighten } from '#shared/terminal';
import { api } from '../state/api';
import { useTask } from '../state/load';
import { askValues, confirm, openDialog } from '../ui/ask';
import { Button, IconButton } from '../ui/button';
import { type Column, DataTable } from '../ui/data-table';
import { Dialog } from '../ui/dialog';
import { ProblemNotice } from '../ui/notice';
import { loadMacros, saveMacros, useMacros } from './macros';
import { statusOf } from './screens';

const ALL = 'all';
const NO_KEY = 'none';

/** Labels by family name. */
type Families = Record<string, string>;

function paramsFor(families: Families): Param[] {
  const keys = Object.fromEntries(MACRO_KEYS.map((key) => [key, key]));
  return [
    param('name', 'Name', text({ maxLength: 40 })),
    param('text', 'What it types', text({ maxLength: MAX_MACRO_LENGTH, multiline: true }), {
      help: 'Write \\x03 for Ctrl+C or any other byte, and \\\\ for a backslash',
    }),
    param('enter', 'After the last line', choice({ true: 'Press Enter', false: 'Leave it open' })),
    param('key', 'Key', choice({ [NO_KEY]: 'None', ...keys })),
    param('device', 'Offered for', choice(families)),
  ];
}

async function editMacro(macro: Macro, families: Families): Promise<void> {
  const { name, text, enter, key = NO_KEY, device = ALL } = macro;
  await askValues({
    title: name ? `Macro ${name}` : 'New macro',
    params: paramsFor(families),
    initial: { name, text, enter: String(enter), key, device },
    submit: 'Save',
    onSubmit(values) {
      const edited = {
        name: values.name ?? '',
        text: straighten(values.text ?? ''),
        enter: values.enter === 'true',
        key: values.key === NO_KEY ? undefined : values.key,
        device: values.device === ALL ? undefined : values.device,
      };
      const macros = useMacros.getState();
      const at = macros.findIndex((other) => other.name === name && other.device === macro.device);
      return saveMacros(at < 0 ? [...macros, edited] : macros.with(at, edited));
    },
  });
}

function MacroDialog({
  families,
  device,
  onClose,
}: {
  families: Families;
  device?: string;
  onClose(): void;
}): ReactNode {
  const macros = useMacros();
  const saving = useTask(saveMacros);
  const remove = async (macro: Macro): Promise<void> => {
    const asked = { title: `Delete "${macro.name}"?`, consequence: 'It cannot be brought back.', proceed: 'Delete' };
    if (await confirm(asked)) await saving.run(macros.filter((other) => other !== macro));
  };
  const buttonsOf = (macro: Macro, at = macros.indexOf(macro)): ReactNode => (
    <span className="row end">
      <IconButton
        small
        icon={ArrowUp}
        label={`Move ${macro.name} up`}
        disabled={at === 0}
        onClick={() => saving.run(macros.toSpliced(at, 1).toSpliced(at - 1, 0, macro))}
      />
      <IconButton small icon={Pencil} label={`Edit ${macro.name}`} onClick={() => editMacro(macro, families)} />
      <IconButton small icon={Trash2} label={`Delete ${macro.name}`} onClick={() => remove(macro)} />
    </span>
  );
  const columns: Column<Macro>[] = [
    { id: 'name', label: 'Name', cell: ({ name }) => name },
    {
      id: 'text',
      label: 'Types',
      cell: ({ text }) => <code className="clip macro-text">{text.replaceAll('\n', ' ↵ ')}</code>,
    },
    { id: 'key', label: 'Key', cell: ({ key }) => key && <kbd>{key}</kbd> },
    { id: 'device', label: 'Offered for', cell: (macro) => families[macro.device ?? ALL] ?? macro.device },
    { id: 'buttons', label: 'Actions', unlabelled: true, cell: (macro) => buttonsOf(macro) },
  ];

  return (
    <Dialog title="Macros" wide onClose={onClose}>
      <DataTable
        label="Macros"
        columns={columns}
        rows={macros}
        keyOf={({ name, device }) => `${device} ${name}`}
        empty="No macros yet. Each gets a button under the terminal, and a function key if you like."
      />
      {saving.problem && <ProblemNotice problem={saving.problem} />}
      <div className="buttons">
        <Button
          icon={Plus}
          disabled={macros.length >= MAX_MACROS}
          onClick={() => editMacro({ name: '', text: '', enter: true, device }, families)}
        >
          New macro
        </Button>
        <Button variant="primary" onClick={onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}

export async function editMacros(connection: string): Promise<void> {
  const [devices] = await Promise.all([api(consoleApi.devices, {}), loadMacros()]);
  const families = { [ALL]: 'Every device', ...Object.fromEntries(devices.map(({ name, label }) => [name, label])) };
  const device = statusOf(connection).device ?? undefined;
  await openDialog((close) => <MacroDialog families={families} device={device} onClose={close} />);
}
