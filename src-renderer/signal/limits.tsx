import './limits.css';
import { SlidersHorizontal } from 'lucide-react';
import { type ReactNode, type SubmitEvent, useState } from 'react';
import { limitsApi } from '#shared/api/sheet';
import { type Limits, type LimitsInForce, limitsSchema } from '#shared/model/levels';
import { badInput } from '#shared/problem';
import { api } from '../state/api';
import { useSite, useStatus } from '../state/connection';
import { useLoad, useTask } from '../state/load';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { TextInput } from '../ui/fields';
import { ProblemNotice } from '../ui/notice';
import { Await } from '../ui/states';

const ENDS = [
  ['least', 'Lowest'],
  ['most', 'Highest'],
  ['toleranceDb', 'From the plan'],
] as const;

type Texts = Record<string, string>;

function textsOf(kinds: readonly LimitsInForce[], which: 'limits' | 'usual'): Texts {
  return Object.fromEntries(
    kinds.flatMap((kind) => ENDS.map(([end]) => [`${kind.id} ${end}`, String(kind[which][end] ?? '')])),
  );
}

/** Null for the usual limits, so that they are not stored as the person's own. */
function limitsIn(texts: Texts, { id, label, usual }: LimitsInForce): Limits | null {
  const given = ENDS.flatMap(([end]) => {
    const text = (texts[`${id} ${end}`] ?? '').trim().replace(',', '.').replace('−', '-');
    return text === '' ? [] : [[end, Number(text)]];
  });
  const { data } = limitsSchema.safeParse(Object.fromEntries(given));
  if (!data)
    throw badInput(
      `${label}: give limits from -200 to 200, and 0 to 60 dB from the plan.`,
      'Leave a limit empty for none.',
    );
  return ENDS.every(([end]) => data[end] === usual[end]) ? null : data;
}

function LimitsForm({
  device,
  kinds,
  onClose,
}: {
  device: string;
  kinds: LimitsInForce[];
  onClose(): void;
}): ReactNode {
  const [texts, setTexts] = useState(() => textsOf(kinds, 'limits'));
  const save = useTask(async (event: SubmitEvent) => {
    event.preventDefault();
    await api(limitsApi.change, {
      device,
      limits: Object.fromEntries(kinds.map((kind) => [kind.id, limitsIn(texts, kind)])),
    });
    onClose();
  });
  return (
    <form className="stack" onSubmit={save.run}>
      <p className="muted">
        Levels are graded against these, and the site check holds them to these. They stay on this laptop for every
        site. Leave a limit empty for none.
      </p>
      <div className="limits">
        <span />
        {ENDS.map(([end, heading]) => (
          <strong key={end}>{heading}</strong>
        ))}
        {kinds.map(({ id, label, unit, usual, help }) => [
          <p key={id}>
            {label} <small className="muted">{help}</small>
          </p>,
          ...ENDS.map(([end, heading]) => {
            const key = `${id} ${end}`;
            if (end === 'toleranceDb' && usual.toleranceDb === undefined) return <span key={key} />;
            return (
              <TextInput
                key={key}
                aria-label={`${label}: ${heading.toLowerCase()}`}
                unit={end === 'toleranceDb' ? 'dB' : unit}
                value={texts[key] ?? ''}
                onChange={(text) => setTexts({ ...texts, [key]: text })}
              />
            );
          }),
        ])}
      </div>
      {save.problem && <ProblemNotice problem={save.problem} />}
      <div className="buttons">
        <Button onClick={() => setTexts(textsOf(kinds, 'usual'))}>Usual limits</Button>
        <span className="grow" />
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" variant="primary" busy={save.busy}>
          Save
        </Button>
      </div>
    </form>
  );
}

function LimitsDialog({ onClose }: { onClose(): void }): ReactNode {
  const device = useStatus((status) => status.device ?? '');
  const inUse = useSite(({ signal }) => [...new Set(signal.flatMap(({ kind }) => kind ?? []))]);
  const loaded = useLoad(async (signal) => {
    const kinds = await api(limitsApi.read, { device }, signal);
    return kinds.filter(({ id }) => inUse.includes(id));
  });
  return (
    <Dialog wide title="Limits" onClose={onClose}>
      <Await loaded={loaded}>{(kinds) => <LimitsForm {...{ device, kinds, onClose }} />}</Await>
    </Dialog>
  );
}

/** Nothing for a device that has no levels with limits. */
export function LimitsButton(): ReactNode {
  const [open, setOpen] = useState(false);
  if (!useSite(({ signal }) => signal.some(({ kind }) => kind))) return null;
  return (
    <>
      <Button icon={SlidersHorizontal} onClick={() => setOpen(true)}>
        Limits
      </Button>
      {open && <LimitsDialog onClose={() => setOpen(false)} />}
    </>
  );
}
