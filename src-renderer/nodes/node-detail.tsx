import type { ReactNode } from 'react';
import type { Fact, NodeLink, SiteNode } from '#shared/model/site';
import { AlarmStory } from '../alarms/alarm-story';
import { useAttention } from '../state/attention';
import { useSite } from '../state/connection';
import { useNodeNames } from '../state/node-names';
import { ActionButtons, useActionsOn } from '../ui/actions';
import { Code, SeverityMark } from '../ui/badge';
import { Detail } from '../ui/detail';
import { Facts } from '../ui/facts';
import { bySeverity } from '../ui/severity';
import { LinkMark, NodeBadges, ownId, StateMark } from './node-state';

function factsOf({ id, model, role, address, facts, details = [] }: SiteNode): Fact[] {
  const given = [...facts, ...details];
  const own = Object.entries({ Model: model, Role: role, Address: address === id ? undefined : address })
    .filter(([label, text]) => text && !given.some((fact) => fact.label === label))
    .map(([label, text = null]) => ({ id: `#${label}`, label, text }));
  return [...new Map([...own, ...given].map((fact) => [fact.id, fact])).values()];
}

function Links({ node, links }: { node: string; links: NodeLink[] }): ReactNode {
  const nameOf = useNodeNames();
  return (
    <dl className="facts">
      {links.map((link) => {
        const { from, to, port, label, routed } = link;
        const name = `Link to ${nameOf(from === node ? to : from)}${port ? `, rack ${port.rack} slot ${port.slot}` : ''}`;
        return (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              {[routed && 'Route', label].filter(Boolean).join(' · ')} <LinkMark link={link} />
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

export function NodeDetail({ node, onClose }: { node: SiteNode; onClose(): void }): ReactNode {
  const { id, name, state } = node;
  useAttention('nodes', id);
  const actions = useActionsOn('node');
  const alarms = useSite((site) => site.alarms.filter((alarm) => alarm.node === id).sort(bySeverity));
  const links = useSite(({ topology }) => topology.links.filter(({ from, to }) => from === id || to === id));
  const title = (
    <>
      <span className="clip">{name ?? id}</span> {ownId(node) && <Code>{id}</Code>}
      <StateMark state={state} /> <NodeBadges node={node} />
    </>
  );
  const tools = <ActionButtons small most={2} actions={actions} subject={id} />;
  return (
    <Detail label="Node" title={title} tools={tools} onClose={onClose}>
      {alarms.map((alarm) => (
        <div key={alarm.key}>
          <p className="row">
            <SeverityMark severity={alarm.severity} /> <strong>{alarm.title}</strong>
          </p>
          <AlarmStory alarm={alarm} />
        </div>
      ))}
      <div className="node-facts">
        <Facts facts={factsOf(node)} />
        {links.length > 0 && <Links node={id} links={links} />}
      </div>
    </Detail>
  );
}
