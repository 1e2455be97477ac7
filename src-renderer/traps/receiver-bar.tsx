import { Ear, Square } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useEffect, useState } from 'react';
import { trapsApi } from '#shared/api/traps';
import { counted } from '#shared/format';
import { TRAP_PORT, type TrapReceiverStatus } from '#shared/model/trap';
import { api } from '../state/api';
import { follow } from '../state/follow';
import { useLoad, useTask } from '../state/load';
import { Toned } from '../ui/badge';
import { Button } from '../ui/button';
import { Select, TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { attempt } from '../ui/toast';

function ListenForm(): ReactNode {
  const addresses = useLoad((signal) => api(trapsApi.addresses, {}, signal));
  const choices = addresses.kind === 'ready' ? addresses.value : [];
  const [chosen, choose] = useState<string>();
  const [port, setPort] = useState(String(TRAP_PORT));
  const host = chosen ?? choices[0]?.value ?? '';
  const task = useTask(() => api(trapsApi.listen, { host, port: Number(port) }));
  const submitted = (event: SubmitEvent): void => {
    event.preventDefault();
    void task.run();
  };
  return (
    <>
      <form className="toolbar trap-form" aria-label="Trap receiver" onSubmit={submitted}>
        <Select aria-label="Address" choices={choices} value={host} onChange={choose} onFocus={addresses.reload} />
        <span className="muted">UDP port</span>
        <TextInput aria-label="UDP port" type="number" min={0} max={65535} required value={port} onChange={setPort} />
        <Button type="submit" variant="primary" icon={Ear} busy={task.busy}>
          Listen
        </Button>
      </form>
      <div className="strips">{task.problem && <ProblemNotice problem={task.problem} />}</div>
    </>
  );
}

export function ReceiverBar(): ReactNode {
  const [status, setStatus] = useState<TrapReceiverStatus>();
  useEffect(
    () =>
      follow({ fetch: (since, signal) => api(trapsApi.status, { since }, signal), take: (news) => setStatus(news) }),
    [],
  );
  if (!status) return null;
  const { address, received, malformed } = status;
  if (!address) return <ListenForm />;
  return (
    <div className="toolbar">
      <Toned tone="good" icon={Ear}>
        Listening on {address.host}:{address.port}
      </Toned>
      <span className="muted grow">
        {counted(received, 'trap')}
        {malformed > 0 && `, ${counted(malformed, 'malformed packet')} dropped`}
      </span>
      <Button icon={Square} onClick={() => attempt(() => api(trapsApi.stop, {}))}>
        Stop listening
      </Button>
    </div>
  );
}
