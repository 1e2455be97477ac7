import { Circle, CircleDot } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { type LineSignals, terminalApi } from '#shared/api/terminal';
import { api } from '../state/api';
import { useConnectionId, useStatus } from '../state/connection';
import { useInSight } from '../state/view';
import { Toned } from '../ui/badge';
import { Button } from '../ui/button';
import { Menu } from '../ui/menu';
import { attempt } from '../ui/toast';
import { rateOperations, sendBreak } from './operations';

const OUTPUTS = { dtr: 'Data terminal ready', rts: 'Request to send' } as const;
const INPUTS = { cts: 'Clear to send', dsr: 'Data set ready', dcd: 'Data carrier detect' } as const;

const namesOf = <T extends object>(signals: T): (keyof T & string)[] => Object.keys(signals) as (keyof T & string)[];

function Signals(): ReactNode {
  const connection = useConnectionId();
  const inSight = useInSight();
  const [signals, setSignals] = useState<LineSignals | null>(null);
  useEffect(() => {
    if (!inSight) return;
    const leaving = new AbortController();
    // It fails only when the tab is left or closed.
    api(terminalApi.signals, { connection, unlike: signals }, leaving.signal).then(setSignals, () => {});
    return () => leaving.abort();
  }, [connection, signals, inSight]);
  if (!signals) return null;

  const { inputs, ...outputs } = signals;
  const toggle = async (name: keyof typeof OUTPUTS): Promise<void> => {
    await api(terminalApi.setSignal, { connection, name, on: !outputs[name] });
    setSignals(await api(terminalApi.signals, { connection }));
  };
  return (
    <>
      {namesOf(OUTPUTS).map((name) => (
        <Button
          key={name}
          small
          variant="quiet"
          icon={outputs[name] ? CircleDot : Circle}
          aria-pressed={outputs[name]}
          title={`${OUTPUTS[name]}: click to ${outputs[name] ? 'drop' : 'raise'} it`}
          onClick={() => attempt(() => toggle(name))}
        >
          {name.toUpperCase()}
        </Button>
      ))}
      {inputs &&
        namesOf(INPUTS).map((name) => (
          <Toned
            key={name}
            tone={inputs[name] ? 'good' : undefined}
            icon={inputs[name] ? CircleDot : Circle}
            title={`${INPUTS[name]}: ${inputs[name] ? 'on' : 'off'}`}
          >
            {name.toUpperCase()}
            <span className="unseen"> {inputs[name] ? 'on' : 'off'}</span>
          </Toned>
        ))}
    </>
  );
}

export function LineControls(): ReactNode {
  const status = useStatus((all) => ({ ...all, rxBytes: 0, txBytes: 0 }));
  return (
    <fieldset className="line-controls" aria-label="Serial line">
      <Signals />
      <Button small variant="quiet" onClick={() => attempt(() => sendBreak(status.id))}>
        Break
      </Button>
      <Menu small variant="quiet" label="Baud" items={rateOperations(status)} />
    </fieldset>
  );
}
