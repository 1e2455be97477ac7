import { Lock } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useState } from 'react';
import { connectionApi } from '#shared/api/connection';
import { focusRegion } from '../shell/focus';
import { api } from '../state/api';
import { useConnectionId, useStatus } from '../state/connection';
import { useTask } from '../state/load';
import { Button } from '../ui/button';
import { Field, TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';

/** True from the login prompt until the device's own: the questions in between belong to the login. */
export function useAwaitsLogin(): boolean {
  const { stance, open } = useStatus((status) => ({ stance: status.stance.kind, open: status.link.kind === 'open' }));
  const [awaits, setAwaits] = useState(false);
  const now = open && (stance === 'login' || (awaits && stance !== 'idle'));
  if (now !== awaits) setAwaits(now);
  return now;
}

/** `alone` while there are no panels to show under it. */
export function Login({ alone }: { alone?: boolean }): ReactNode {
  const connection = useConnectionId();
  const hint = useStatus(({ simulator }) => simulator?.hint);
  const [user, setUser] = useState(useStatus(({ profile }) => profile.user ?? ''));
  const [password, setPassword] = useState('');
  const task = useTask(async () => {
    setPassword('');
    await api(connectionApi.logIn, { connection, user: user.trim(), password });
    focusRegion('console');
  });
  const submitted = (event: SubmitEvent): void => {
    event.preventDefault();
    if (!task.busy) void task.run();
  };

  return (
    <form className="login stack" data-alone={alone} data-region aria-label="Log in" onSubmit={submitted}>
      <div>
        <h2>
          <Lock /> The device asks for a login
        </h2>
        <p className="muted">Log in here or in the terminal.</p>
      </div>
      <div className="login-fields">
        <Field label="User name">{(field) => <TextInput {...field} required value={user} onChange={setUser} />}</Field>
        <Field label="Password">
          {(field) => <TextInput {...field} type="password" value={password} onChange={setPassword} />}
        </Field>
        <Button type="submit" variant="primary" busy={task.busy}>
          Log in
        </Button>
      </div>
      {task.problem && <ProblemNotice problem={task.problem} />}
      {hint && <small className="muted">Simulated. {hint}</small>}
    </form>
  );
}
