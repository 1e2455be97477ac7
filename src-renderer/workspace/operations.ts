// What can be done to a connection as a whole, from the header's menus and from the palette alike.
import { connectionApi } from '#shared/api/connection';
import type { Values } from '#shared/catalog/types';
import type { ConnectionStatus, SimulatorControl } from '#shared/model/connection';
import { saveProfile } from '../connect/profiles';
import { mayInterrupt } from '../shell/tabs';
import { api } from '../state/api';
import { useConsole } from '../state/console';
import { showSideBySide, useView } from '../state/view';
import { stopTypingTogether, typesTogether } from '../terminal/together';
import { askValues } from '../ui/ask';
import type { MenuItem } from '../ui/menu';

export function reopen(connection: string): Promise<void> {
  return api(connectionApi.reopen, { connection });
}

export function keepWatching(connection: string, on: boolean): Promise<void> {
  return api(connectionApi.keepWatching, { connection, on });
}

export async function release(connection: string): Promise<void> {
  if (await mayInterrupt(connection, 'Release anyway')) await api(connectionApi.release, { connection });
}

/** There only once a second connection is. */
function withOthers({ id }: ConnectionStatus): MenuItem[] {
  const others = useConsole.getState().connections.filter((other) => other.id !== id);
  if (others.length === 0) return [];
  const paired = others.some((other) => [id, other.id].every((one) => useView.getState().pair.includes(one)));
  const placing = paired
    ? [{ label: 'Show this one alone', run: () => showSideBySide() }]
    : others.map((other) => ({
        label: `Show beside ${other.title}${others.some((one) => one !== other && one.title === other.title) ? ` (${others.indexOf(other) + 1})` : ''}`,
        run: () => showSideBySide(id, other.id),
      }));
  const typing = typesTogether(id)
    ? { label: 'Stop typing to several', run: stopTypingTogether }
    : {
        label: 'Type to several at once…',
        run: async () => (await import('../terminal/together-dialog')).chooseTogether(id),
      };
  return [...placing, typing];
}

export function connectionOperations(status: ConnectionStatus): MenuItem[] {
  const { id, link, profile, title, call } = status;
  const down = link.kind === 'released' || link.kind === 'failed';
  return [
    {
      label: 'Read the panels now',
      disabled: link.kind !== 'open',
      run: () => api(connectionApi.survey, { connection: id }),
    },
    {
      label: 'Keep watching while I am away',
      hint: "The device's idle logout will not fire",
      checked: status.keepWatching,
      run: () => keepWatching(id, !status.keepWatching),
    },
    { label: 'Save as a profile…', run: () => saveProfile({ name: title, ...profile }) },
    ...withOthers(status),
    down
      ? { label: call ? 'Dial again' : 'Reconnect', run: () => reopen(id) }
      : {
          label: call ? 'Hang up' : 'Release the port',
          hint: 'Frees the port for another program and keeps this tab',
          run: () => release(id),
        },
  ];
}

function simulate(connection: string, { name, summary, params }: SimulatorControl): Promise<unknown> {
  const run = (values: Values): Promise<void> => api(connectionApi.simulate, { connection, control: name, values });
  return params.length === 0 ? run({}) : askValues({ title: summary, params, submit: 'Simulate', onSubmit: run });
}

export function simulatorOperations({ id, simulator }: ConnectionStatus): MenuItem[] {
  return (simulator?.controls ?? []).map((control) => ({
    label: control.summary + (control.params.length > 0 ? '…' : ''),
    run: () => simulate(id, control),
  }));
}
