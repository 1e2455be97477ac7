import { type ReactNode, useId } from 'react';
import type { DeviceInfo } from '#shared/model/connection';
import { DEFAULT_LINE, type LineSettings, type Profile, STANDARD_BAUDS } from '#shared/profile';
import { Button } from '../ui/button';
import { Field, Select, TextInput } from '../ui/fields';
import { attempt } from '../ui/toast';
import { linkKindOf } from './link-kinds';
import { importSessions } from './profiles';
import { SshFields } from './ssh-fields';

interface Editing {
  profile: Profile;
  family: DeviceInfo | undefined;
  onChange(changes: Partial<Profile>): void;
}

type Framing = Exclude<keyof LineSettings, 'baud'>;

const FRAMING: { key: Framing; label: string; options: [LineSettings[Framing], string][] }[] = [
  { key: 'dataBits', label: 'Data bits', options: ([8, 7, 6, 5] as const).map((bits) => [bits, String(bits)]) },
  {
    key: 'parity',
    label: 'Parity',
    options: [
      ['none', 'None'],
      ['even', 'Even'],
      ['odd', 'Odd'],
      ['mark', 'Mark'],
      ['space', 'Space'],
    ],
  },
  { key: 'stopBits', label: 'Stop bits', options: ([1, 1.5, 2] as const).map((bits) => [bits, String(bits)]) },
  {
    key: 'flow',
    label: 'Flow control',
    options: [
      ['none', 'None'],
      ['rtscts', 'RTS/CTS'],
      ['xonxoff', 'XON/XOFF'],
    ],
  },
];

const hasLine = ({ target }: Profile): boolean => ['', 'rfc2217'].includes(linkKindOf(target).value);

/** An absent key is detected or taken from the family; one that is there and undefined would hide that. */
function withLine({ line }: Profile, changes: Partial<LineSettings>): Partial<Profile> {
  const given = Object.entries({ ...line, ...changes }).filter(([, value]) => value !== undefined);
  return { line: given.length > 0 ? Object.fromEntries(given) : undefined };
}

export function BaudField({ profile, family, onChange }: Editing): ReactNode {
  const listId = useId();
  if (!hasLine(profile)) return null;
  return (
    <Field label="Baud rate">
      {(field) => (
        <>
          <TextInput
            {...field}
            type="number"
            min={50}
            max={12_000_000}
            list={listId}
            placeholder={family ? `${family.line.baud}, the usual rate` : 'Detect it'}
            value={String(profile.line?.baud ?? '')}
            onChange={(baud) => onChange(withLine(profile, { baud: Number(baud) || undefined }))}
          />
          <datalist id={listId}>
            {STANDARD_BAUDS.map((baud) => (
              <option key={baud} value={baud} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}

function FramingFields({ profile, family, onChange }: Editing): ReactNode {
  return FRAMING.map(({ key, label, options }) => (
    <Field key={key} label={label}>
      {(field) => (
        <Select
          {...field}
          choices={options.map(([value, words]) => ({ value: String(value), label: words }))}
          value={String(profile.line?.[key] ?? (family?.line ?? DEFAULT_LINE)[key])}
          onChange={(chosen) =>
            onChange(withLine(profile, { [key]: options.find(([value]) => String(value) === chosen)?.[0] }))
          }
        />
      )}
    </Field>
  ));
}

export function MoreSettings(editing: Editing): ReactNode {
  const { profile, onChange } = editing;
  return (
    <>
      {linkKindOf(profile.target).value === 'ssh' && <SshFields {...editing} />}
      <details>
        <summary>More settings</summary>
        <div className="more-settings">
          {hasLine(profile) && <FramingFields {...editing} />}
          <Field label="User name">
            {(field) => (
              <TextInput
                {...field}
                maxLength={100}
                value={profile.user ?? ''}
                onChange={(user) => onChange({ user: user || undefined })}
              />
            )}
          </Field>
          <Field label="Bus address">
            {(field) => (
              <TextInput
                {...field}
                maxLength={20}
                placeholder="RS-485 only"
                value={profile.address ?? ''}
                onChange={(address) => onChange({ address: address || undefined })}
              />
            )}
          </Field>
          <Field label="Timeout">
            {(field) => (
              <TextInput
                {...field}
                type="number"
                min={1}
                max={3600}
                unit="s"
                placeholder="Usual"
                value={profile.timeoutMs ? String(profile.timeoutMs / 1000) : ''}
                onChange={(seconds) => onChange({ timeoutMs: Number(seconds) * 1000 || undefined })}
              />
            )}
          </Field>
        </div>
        <Button small onClick={() => attempt(importSessions)}>
          Import from PuTTY, Tera Term or OpenSSH…
        </Button>
      </details>
    </>
  );
}
