import './dial.css';
import { type ReactNode, useState } from 'react';
import { DEFAULT_IDLE_CALL_MIN, MAX_IDLE_CALL_MIN, type Profile } from '#shared/profile';
import { Checkbox, Field, TextInput } from '../ui/fields';

export function DialFields({ profile, onChange }: { profile: Profile; onChange(profile: Profile): void }): ReactNode {
  const [opened, setOpened] = useState(false);
  // A number must not be out of sight when Connect is pressed: it makes a call.
  const open = opened || profile.dial !== undefined || profile.mux === true;
  return (
    <details className="dial-fields" open={open}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: a summary is a button to the browser. */}
      <summary
        onClick={(event) => {
          event.preventDefault();
          setOpened(!open);
        }}
      >
        Dial-up and multiplexer
      </summary>
      <div className="fields">
        <Field label="Number to dial" optional help="The port is then a modem.">
          {(field) => (
            <TextInput
              {...field}
              type="tel"
              maxLength={100}
              value={profile.dial ?? ''}
              onChange={(number) => onChange({ ...profile, dial: number.trim() ? number : undefined })}
            />
          )}
        </Field>
        <Field label="Hang up when idle for">
          {(field) => (
            <TextInput
              {...field}
              type="number"
              min={1}
              max={MAX_IDLE_CALL_MIN}
              unit="min"
              placeholder={String(DEFAULT_IDLE_CALL_MIN)}
              value={String(profile.idleCallMin ?? '')}
              onChange={(minutes) => onChange({ ...profile, idleCallMin: Number(minutes) || undefined })}
            />
          )}
        </Field>
      </div>
      <Checkbox
        label="Multiplexer: give a modem’s panels a channel of their own"
        value={profile.mux ?? false}
        onChange={(mux) => {
          setOpened(true);
          onChange({ ...profile, mux: mux || undefined });
        }}
      />
    </details>
  );
}
