import type { ReactNode } from 'react';
import { useAttention } from '../state/attention';
import { useSite } from '../state/connection';
import { FibreLevels } from './fibre-levels';
import { NodeChip } from './node-chip';
import { LinkMark } from './node-state';
import { type Fed, rackPlanOf } from './rack-plan';

function Fibres({ fed }: { fed: Fed[] }): ReactNode {
  return (
    <ul className="fibres">
      {fed.map(({ link, node, onward }) => (
        <li key={node.id}>
          <small className="fibre" data-state={link.state} data-grade={link.state === 'up' ? link.grade : undefined}>
            <LinkMark link={link} /> <span className="muted">{link.label}</span>
          </small>
          <NodeChip node={node} />
          <FibreLevels link={link} />
          {onward.length > 0 && <Fibres fed={onward} />}
        </li>
      ))}
    </ul>
  );
}

/** The master, its racks and slots, and the nodes that each slot feeds. */
export function Racks(): ReactNode {
  useAttention('levels');
  const nodes = useSite((site) => site.nodes);
  const links = useSite(({ topology }) => topology.links);
  const plan = rackPlanOf(nodes, links);
  if (!plan) return null;
  return (
    <section className="card racks" aria-label="Drawing of the system">
      <NodeChip node={plan.master} />
      {plan.racks.map(({ number, slots }) => (
        <section key={number} className="rack" aria-label={`Rack ${number}`}>
          <h2>Rack {number}</h2>
          {slots.map((slot) => (
            <div key={slot.number} className="slot">
              <h3>Slot {slot.number}</h3>
              <Fibres fed={slot.fed} />
            </div>
          ))}
        </section>
      ))}
      {plan.direct.length > 0 && (
        <div className="rack">
          <div className="slot">
            <h2>No slot given</h2>
            <Fibres fed={plan.direct} />
          </div>
        </div>
      )}
      {plan.apart.length > 0 && (
        <div className="row wrap racks-apart">
          <h2 className="muted">On no known fibre</h2>
          {plan.apart.map((node) => (
            <NodeChip key={node.id} node={node} />
          ))}
        </div>
      )}
    </section>
  );
}
