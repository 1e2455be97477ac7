// What can be done to a connection as a whole, from the header's menus and from the palette alike.
import { connectionApi } from '#shared/api/connection';
import type { Values } from '#shared/catalog/types';
import type { ConnectionStatus, SimulatorControl } from '#shared/model/connection';
import { saveProfile } from '../connect/profiles';
import { mayInterrupt } from '../shell/tabs';
import { api } from '../state/api';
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
