import type { ReactNode } from 'react';
import { settingsApi } from '#shared/api/settings';
import type { SettingsScreen } from '#shared/model/settings';
import { api } from '../state/api';
import { useConnectionId, useSite } from '../state/connection';
import { useLoad } from '../state/load';
import { usePanelPart } from '../state/view';
import { Select } from '../ui/fields';
import { Await } from '../ui/states';
import { Segmented } from '../ui/tabs';
import { Backups } from './backups';
import { useDraft } from './pending';
import { PendingBar } from './pending-bar';
import { Screen } from './screen';
import './settings.css';

const BACKUP = { value: 'backup', label: 'Backup' };

/** The node that is chosen, and the control that chooses it where there is a choice. */
function useNode(): [string | undefined, ReactNode] {
  const [draft, update] = useDraft();
  const nodes = useSite((site) => site.nodes);
  const own = nodes.find(({ address }) => address === undefined);
  const units = [...(own ? [own] : []), ...nodes.filter(({ address }) => address !== undefined)];
  // A node that has left the list stays chosen: its edits must not slip over to another unit.
  const node = draft.node ?? units[0]?.address;
  const choices = units.map(({ address = '', name, id }) => ({ value: address, label: name ? `${name} (${id})` : id }));
  if (node !== undefined && choices.every(({ value }) => value !== node)) choices.push({ value: node, label: node });
  const choose = (value: string): void => update(() => ({ node: value || undefined }));
  return [
    node,
    choices.length > 1 && <Select aria-label="Unit" choices={choices} value={node ?? ''} onChange={choose} />,
  ];
}

function Screens({ screens }: { screens: SettingsScreen[] }): ReactNode {
  const [part, showPart] = usePanelPart('settings');
  const [node, chooser] = useNode();
  const screen = part === BACKUP.value ? undefined : (screens.find(({ id }) => id === part) ?? screens[0]);
  const tabs = [...screens.map(({ id, title }) => ({ value: id, label: title })), BACKUP];
  return (
    <>
      <div className="toolbar settings-screens">
        <Segmented label="Settings screens" tabs={tabs} value={screen?.id ?? BACKUP.value} onChange={showPart} />
      </div>
      {screen ? (
        <Screen key={screen.id} screen={screen} node={node} chooser={chooser} />
      ) : (
        <Backups node={node} chooser={chooser} />
      )}
      <PendingBar />
    </>
  );
}

export function Settings(): ReactNode {
  const connection = useConnectionId();
  // Which screens there are depends on what the unit turns out to be.
  const model = useSite(({ identity }) => identity.model);
  const screens = useLoad((signal) => api(settingsApi.screens, { connection }, signal), `${connection} ${model}`);
  return <Await loaded={screens}>{(value) => <Screens screens={value} />}</Await>;
}
