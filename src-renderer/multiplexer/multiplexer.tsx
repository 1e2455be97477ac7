import './multiplexer.css';
import { type ReactNode, useState } from 'react';
import type { Profile } from '#shared/profile';
import { Checkbox } from '../ui/fields';

export function MuxField({ profile, onChange }: { profile: Profile; onChange(profile: Profile): void }): ReactNode {
  const [opened, setOpened] = useState(false);
  return (
    <details open={opened || profile.mux} onToggle={({ currentTarget }) => setOpened(currentTarget.open)}>
      <summary>Multiplexer</summary>
      <div className="mux-field">
        <Checkbox
          label="Give a modem’s panels a channel of their own (27.010)"
          value={profile.mux ?? false}
          onChange={(mux) => onChange({ ...profile, mux: mux || undefined })}
        />
      </div>
    </details>
  );
}

export function MuxStatus(): ReactNode {
  return <span title="The terminal and the panels each have a channel of the 27.010 multiplexer">Multiplexed</span>;
}
