import type { ReactNode } from 'react';
import { describeLevel, describeLimits, nameOfLevel } from '#shared/model/levels';
import { type NodeLink, type Signal, seriesOf } from '#shared/model/site';
import { useSite } from '../state/connection';
import { Toned } from '../ui/badge';

function Reading({ signal, arrow }: { signal: Signal; arrow: string }): ReactNode {
  const title = [nameOfLevel(signal), describeLimits(signal)].filter(Boolean).join(': ');
  const text = `${arrow}${describeLevel({ ...signal, unit: '' })}`;
  return (
    <Toned tone={signal.grade === 'poor' ? 'bad' : undefined} title={title}>
      {text}
    </Toned>
  );
}

/** The levels along one fibre, on one line. An arrow down is the downlink. Those that are not known are left out. */
export function FibreLevels({ link: { levels = [] } }: { link: NodeLink }): ReactNode {
  const wanted = levels.flatMap(({ down, up }) => [down, up]);
  const known = useSite(({ signal }) =>
    signal.filter((it) => wanted.includes(seriesOf(it)) && describeLevel(it) !== null),
  );
  if (known.length === 0) return null;
  return (
    <small className="fibre-levels">
      {levels.map(({ label, down, up }) => {
        const [downlink, uplink] = [down, up].map((series) => known.find((it) => seriesOf(it) === series));
        const measured = [downlink, uplink].find((it) => typeof it?.value === 'number');
        return (
          (downlink || uplink) && (
            <span key={label}>
              <span className="muted">{label}</span>
              {downlink && <Reading signal={downlink} arrow="↓ " />}
              {uplink && <Reading signal={uplink} arrow="↑ " />}
              <span className="muted">{measured?.unit}</span>
            </span>
          )
        );
      })}
    </small>
  );
}
