import { Send } from 'lucide-react';
import { type FormEvent, type ReactNode, useState } from 'react';
import { connectionApi } from '#shared/api/connection';
import { checkValues } from '#shared/catalog/lines';
import { counted } from '#shared/format';
import type { Action } from '#shared/model/site';
import { planSms } from '#shared/sms';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { jobResult } from '../state/jobs';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Field, TextArea, TextInput } from '../ui/fields';
import { attempt } from '../ui/toast';

export interface Draft {
  to: string;
  text: string;
}

function cost(text: string): string {
  const { alphabet, parts, room } = planSms(text);
  return `${counted(parts.length, 'SMS', 'SMS')}${alphabet === 'ucs2' ? ' in Unicode' : ''}, ${room} left`;
}

interface ComposerProps {
  send: Action;
  draft: Draft;
  /** Null once it has been sent or thrown away. A text that failed to leave stays. */
  onChange(draft: Draft | null): void;
}

export function Composer({ send, draft, onChange }: ComposerProps): ReactNode {
  const connection = useConnectionId();
  const [tried, setTried] = useState(false);
  const [sending, setSending] = useState(false);
  // Numbers are often written, and pasted, with spaces and dashes.
  const values = { to: draft.to.replace(/[\s().-]/g, ''), text: draft.text };
  const refusals = checkValues(send.params ?? [], values);
  const errors = tried ? refusals : {};

  async function submit(event: FormEvent): Promise<void> {
    event.preventDefault();
    setTried(true);
    if (sending || Object.keys(refusals).length > 0) return;
    setSending(true);
    await attempt(async () => {
      const job = await api(connectionApi.act, { connection, action: send.id, values });
      // The job shows its own failure.
      await jobResult(job).then(
        () => onChange(null),
        () => {},
      );
    });
    setSending(false);
  }

  return (
    <Card title="New message">
      <form className="stack" aria-label="New message" onSubmit={submit}>
        <Field label="To" error={errors.to}>
          {(control) => (
            <TextInput
              {...control}
              type="tel"
              autoFocus={!draft.to}
              value={draft.to}
              onChange={(to) => onChange({ ...draft, to })}
            />
          )}
        </Field>
        <Field label="Text" help={cost(draft.text)} error={errors.text}>
          {(control) => (
            <TextArea
              {...control}
              rows={3}
              autoFocus={Boolean(draft.to)}
              value={draft.text}
              onChange={(text) => onChange({ ...draft, text })}
            />
          )}
        </Field>
        <div className="buttons">
          <Button disabled={sending} onClick={() => onChange(null)}>
            Discard
          </Button>
          <Button type="submit" variant="primary" icon={Send} busy={sending}>
            Send…
          </Button>
        </div>
      </form>
    </Card>
  );
}
