import type { ReactNode } from 'react';
import { sshApi } from '#shared/api/ssh';
import type { Profile } from '#shared/profile';
import { api } from '../state/api';
import { useLoad } from '../state/load';
import { Button } from '../ui/button';
import { Checkbox, Field, TextInput } from '../ui/fields';
import { attempt } from '../ui/toast';
import { forgetHost } from './forget-host';

interface SshFieldsProps {
  profile: Profile;
  onChange(changes: Partial<Profile>): void;
}

/** The hosts of ~/.ssh/config, as suggestions for the address. */
export function SshAliases({ id }: { id: string }): ReactNode {
  const aliases = useLoad((signal) => api(sshApi.aliases, {}, signal));
  return (
    <datalist id={id}>
      {aliases.kind === 'ready' && aliases.value.map((alias) => <option key={alias} value={`ssh://${alias}`} />)}
    </datalist>
  );
}

export function SshFields({ profile, onChange }: SshFieldsProps): ReactNode {
  const { target, ssh = {} } = profile;
  const change = (changes: Profile['ssh']): void => onChange({ ssh: { ...ssh, ...changes } });
  return (
    <>
      <div className="fields">
        <Field label="Private key file" optional help="Else the agent, ~/.ssh, or a password.">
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
        <Field label="Jump hosts" optional help="user@first:port,second, or none.">
          {(field) => (
            <TextInput
              {...field}
              maxLength={500}
              value={ssh.jump ?? ''}
              onChange={(jump) => change({ jump: jump || undefined })}
            />
          )}
        </Field>
      </div>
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
        <Button small disabled={target.endsWith('//')} onClick={() => attempt(() => forgetHost(profile))}>
          Forget this host…
        </Button>
      </div>
    </>
  );
}
