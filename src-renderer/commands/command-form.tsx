import { type ReactNode, useEffect, useRef, useState } from 'react';
import { connectionApi } from '#shared/api/connection';
import { checkValues, compose } from '#shared/catalog/lines';
import { redactLine } from '#shared/catalog/secrets';
import type { Catalog, Form, Values } from '#shared/catalog/types';
import { formatTime } from '#shared/format';
import type { SentLine } from '#shared/model/outcome';
import { problemOf } from '#shared/problem';
import { api } from '../state/api';
import { useConnectionId, useSite, useStatus } from '../state/connection';
import { showConsoleView } from '../state/view';
import { Code } from '../ui/badge';
import { Raw } from '../ui/card';
import { Field, Select } from '../ui/fields';
import { Notice } from '../ui/notice';
import { ParamForm } from '../ui/param-form';
import { addressedLine } from './addressing';
import { ReplyView } from './reply-view';
import { confirmLine } from './risk';
import { obstacleOf, typeLine } from './type-line';

function Preview({ form, values, show }: { form: Form; values: Values; show(line: string): string }): ReactNode {
  const [wrong] = Object.keys(checkValues(form.params, values));
  const awaited = form.params.find(({ name }) => name === wrong)?.label;
  let line: ReactNode;
  try {
    line = awaited ? <span className="muted">Waiting for a valid {awaited}</span> : show(compose(form, values));
  } catch (error) {
    line = <span className="muted">{problemOf(error).message}</span>;
  }
  return (
    <figure className="field" aria-label="Line to send">
      <figcaption className="muted">Line to send</figcaption>
      <Raw>{line}</Raw>
    </figure>
  );
}

function NodeField({ node, onChange }: { node: string; onChange(node: string): void }): ReactNode {
  const nodes = useSite((site) => site.nodes);
  const reachable = nodes.flatMap(({ id, name, address }) => (address ? { value: address, label: name ?? id } : []));
  if (reachable.length === 0) return null;
  const choices = [{ value: '', label: 'The device on the cable' }, ...reachable];
  return (
    <Field label="Send to">{(field) => <Select {...field} choices={choices} value={node} onChange={onChange} />}</Field>
  );
}

interface CommandFormProps {
  catalog: Catalog;
  form: Form;
  node: string;
  onNode(node: string): void;
  onAnswered(): void;
}

export function CommandForm({ catalog, form, node, onNode, onAnswered }: CommandFormProps): ReactNode {
  const connection = useConnectionId();
  const obstacle = useStatus(obstacleOf);
  const ownAddress = useStatus(({ profile }) => profile.address);
  const [exchange, setExchange] = useState<SentLine>();
  const [waiting, setWaiting] = useState<AbortController>();
  const reply = useRef<HTMLElement>(null);
  // These lead to a trace or a password question, which need the person at the terminal.
  const inTerminal = form.endless || form.elevates;
  const addressable = addressedLine(catalog, form.head, '') !== undefined;
  const to = (addressable && (node || ownAddress)) || undefined;
  const asSent = (line: string): string => (to && addressedLine(catalog, line, to)) || line;

  useEffect(() => void (exchange && reply.current?.scrollIntoView({ block: 'nearest' })), [exchange]);

  const send = async (values: Values): Promise<void> => {
    const line = compose(form, values);
    const confirmed = await confirmLine(catalog, asSent(line), form.consequence);
    if (inTerminal) {
      showConsoleView(connection, 'terminal');
      return typeLine(connection, asSent(line));
    }
    setExchange(undefined);
    const payload = form.payload && values[form.payload.name];
    const stop = new AbortController();
    setWaiting(stop);
    const request = { connection, line, node: to, payload, confirmed };
    const answered = await api(connectionApi.send, request, stop.signal).finally(() => setWaiting(undefined));
    setExchange({ ...answered, command: redactLine(catalog, line) });
    onAnswered();
  };

  return (
    <>
      {form.consequence && <Notice tone="warning">{form.consequence}</Notice>}
      {form.cautions?.map(({ consequence, when }) => (
        <Notice key={consequence} tone={when ? 'info' : 'warning'}>
          {consequence}
        </Notice>
      ))}
      {addressable && <NodeField node={node} onChange={onNode} />}
      <ParamForm
        params={form.payload ? [...form.params, form.payload] : form.params}
        submit={inTerminal ? 'Run in the terminal' : form.risk === 'disruptive' ? 'Send…' : 'Send'}
        danger={form.risk === 'disruptive'}
        unavailable={obstacle && !waiting ? `Cannot send: ${obstacle}.` : undefined}
        onCancel={waiting && (() => waiting.abort())}
        preview={(values) => <Preview form={form} values={values} show={(line) => redactLine(catalog, asSent(line))} />}
        onSubmit={send}
      />
      <section ref={reply} className="stack" aria-label="Reply" aria-live="polite">
        {exchange && (
          <>
            <h3>
              Reply to <Code>{exchange.command}</Code>{' '}
              <small className="moment">
                {exchange.node && `from node ${exchange.node} `}at {formatTime(exchange.at)}
              </small>
            </h3>
            <ReplyView catalog={catalog} exchange={exchange} />
          </>
        )}
      </section>
    </>
  );
}
