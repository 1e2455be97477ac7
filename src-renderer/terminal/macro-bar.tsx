import { Pencil } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { terminalApi } from '#shared/api/terminal';
import { type Macro, macroBytes, macroLines, macrosFor } from '#shared/macros';
import { badInput } from '#shared/problem';
import { terminalSettingsOf } from '#shared/terminal';
import { describeShortcut } from '../shell/keys';
import { api } from '../state/api';
import { useConnectionId, useStatus } from '../state/connection';
import { confirm } from '../ui/ask';
import { Button, IconButton } from '../ui/button';
import { attempt } from '../ui/toast';
import { editMacros } from './macro-dialog';
import { loadMacros, useMacros } from './macros';
import { screens, statusOf } from './screens';
import { consequencesOf } from './send-dialog';
import { familyCatalog } from './sending';

export async function runMacro(connection: string, macro: Macro): Promise<void> {
  const consequence = consequencesOf(await familyCatalog(connection), macroLines(macro)).join(' ');
  if (consequence && !(await confirm({ title: `Send "${macro.name}"?`, consequence, proceed: 'Send' }))) return;
  const { profile, stance } = statusOf(connection);
  const settings = terminalSettingsOf(profile);
  const content = macroBytes(macro, settings);
  const isCommand = (content[0] ?? 0) >= 0x20 && (macro.enter || macro.text.includes('\n'));
  if (isCommand && stance.kind === 'typing') {
    throw badInput(`"${macro.name}" would join the line that is half typed.`, 'Finish or erase that line first.');
  }
  await api(terminalApi.send, { connection, title: macro.name, content, pace: settings });
  screens.get(connection)?.terminal.focus();
}

export function MacroBar(): ReactNode {
  const connection = useConnectionId();
  const { device, open } = useStatus((status) => ({ device: status.device, open: status.link.kind === 'open' }));
  const macros = macrosFor(useMacros(), device);
  useEffect(() => void attempt(loadMacros), []);
  if (macros.length === 0) return null;
  return (
    <fieldset className="macro-bar row wrap" aria-label="Macros">
      {macros.map((macro) => (
        <Button
          key={macro.name}
          small
          disabled={!open}
          title={macro.text}
          onClick={() => attempt(() => runMacro(connection, macro))}
        >
          {macro.name} {macro.key && <span className="muted">{describeShortcut(macro.key)}</span>}
        </Button>
      ))}
      <IconButton small icon={Pencil} label="Edit the macros" onClick={() => attempt(() => editMacros(connection))} />
    </fieldset>
  );
}
