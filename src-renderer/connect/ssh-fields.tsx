import type { ReactNode } from 'react';
import type { Profile } from '#shared/profile';
import { Button } from '../ui/button';
import { Checkbox, Field, TextInput } from '../ui/fields';
import { attempt } from '../ui/toast';
import { forgetHost } from './forget-host';

interface SshFieldsProps {
  profile: Profile;
  onChange(changes: Partial<Profile>): void;
}

export function SshFields({ profile: { target, ssh = {} }, onChange }: SshFieldsProps): ReactNode {
  const change = (changes: Profile['ssh']): void => onChange({ ssh: { ...ssh, ...changes } });
  return (
    <>
      <Field label="Private key file" optional help="Its path. Without one, you are asked for a password.">
        {(field) => (
          <TextInput
            {...field}
            maxLength={1000}
            value={ssh.keyFile ?? ''}
            // Explorer's "Copy as path" puts quotes around it.
            onChange={(path) => change({ keyFile: path.replace(/^"(.*)"$/, '$1') || undefined })}
          />
        )}
      </Field>
      <div className="ssh-choices">
        <Checkbox
          label="Remember the password in the system keychain"
          value={ssh.rememberPassword ?? false}
          onChange={(rememberPassword) => change({ rememberPassword })}
        />
        <Checkbox
          label="Allow older algorithms, for controllers of 2014"
          value={ssh.legacyAlgorithms ?? false}
          onChange={(legacyAlgorithms) => change({ legacyAlgorithms })}
        />
        <Button small disabled={target.endsWith('//')} onClick={() => attempt(() => forgetHost(target))}>
          Forget this host…
        </Button>
      </div>
    </>
  );
}
