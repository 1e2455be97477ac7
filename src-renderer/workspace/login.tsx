import { Lock } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useEffect, useRef, useState } from 'react';
import { create } from 'zustand';
import { connectionApi } from '#shared/api/connection';
import { describeProblem, type Problem, problemOf } from '#shared/problem';
import { focusRegion } from '../shell/focus';
import { api } from '../state/api';
import { useConnectionId, useStatus } from '../state/connection';
import { useTask } from '../state/load';
import { Button } from '../ui/button';
import { Field, TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { toast } from '../ui/toast';

/** By connection. It outlives the form, which is drawn afresh when the link or the panels change. */
const useRefusals = create<Record<string, { user: string; problem: Problem } | undefined>>(() => ({}));

function forgetRefusal(connection: string): void {
  useRefusals.setState({ [connection]: undefined });
}

/** True from the login prompt until the device's own: the questions in between belong to the login. */
export function useAwaitsLogin(): boolean {
  const { stance, open } = useStatus((status) => ({ stance: status.stance.kind, open: status.link.kind === 'open' }));
  const connection = useConnectionId();
  const loggedIn = useStatus(({ paused }) => open && stance === 'idle' && !paused);
  useEffect(() => void (loggedIn && forgetRefusal(connection)), [loggedIn, connection]);
  const [awaits, setAwaits] = useState(false);
  const now = open && (stance === 'login' || (awaits && stance !== 'idle'));
  if (now !== awaits) setAwaits(now);
  return now;
}

/** `alone` while there are no panels to show under it. */
export function Login({ alone }: { alone?: boolean }): ReactNode {
  const connection = useConnectionId();
  const hint = useStatus(({ simulator }) => simulator?.hint);
  const usual = useStatus(({ profile }) => profile.user ?? '');
  const last = useRefusals((refusals) => refusals[connection]);
  const [user, setUser] = useState(last?.user ?? usual);
  const passwordField = useRef<HTMLInputElement>(null);
  useEffect(() => void (last && passwordField.current?.focus()), [last]);
  const [password, setPassword] = useState('');
  const task = useTask(async () => {
    setPassword('');
    forgetRefusal(connection);
    try {
      await api(connectionApi.logIn, { connection, user: user.trim(), password });
      focusRegion('console');
    } catch (error) {
      const problem = problemOf(error);
      if (problem.kind === 'cancelled') return;
      useRefusals.setState({ [connection]: { user, problem } });
      // A device may hang up on a wrong password, and the form goes with the link.
      if (!passwordField.current) toast(describeProblem(problem), 'bad');
    }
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
          {(field) => (
            <TextInput {...field} ref={passwordField} type="password" value={password} onChange={setPassword} />
          )}
        </Field>
        <Button type="submit" variant="primary" busy={task.busy}>
          Log in
        </Button>
      </div>
      {last && <ProblemNotice problem={last.problem} />}
      {hint && <small className="muted">Simulated. {hint}</small>}
    </form>
  );
}
