import { Cpu } from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalised, counted } from '#shared/format';
import type { FirmwareVersion } from '#shared/model/site';
import { useSite } from '../state/connection';
import { useNodeNames } from '../state/node-names';
import { Badge, TINT_ICONS, Unknown } from '../ui/badge';
import { Card } from '../ui/card';
import { type Column, DataTable } from '../ui/data-table';
import { Facts } from '../ui/facts';
import { PanelActions, PanelPage, Unread } from '../ui/panel';
import { SiteTable } from '../ui/site-table';
import { Empty } from '../ui/states';

const SITE_UPGRADE = 'firmware/site';

function Version({ of }: { of: FirmwareVersion | undefined }): ReactNode {
  if (!of) return null;
  return (
    <span className="row">
      {of.version ?? <Unknown />}
      {of.mismatch && (
        <Badge tone="warning" icon={TINT_ICONS.warning}>
          Differs
        </Badge>
      )}
    </span>
  );
}

function AcrossNodes({ versions, nodes }: { versions: FirmwareVersion[]; nodes: string[] }): ReactNode {
  const nameOf = useNodeNames();
  const ownName = useSite(({ identity }) => identity.name ?? 'This device');
  const models = useSite((site) => Object.fromEntries(site.nodes.map(({ id, model }) => [id, model])));
  const standby = useSite((site) => site.nodes.flatMap(({ id, state }) => (state === 'standby' ? id : [])));
  const ownModel = useSite(({ identity }) => identity.model);
  const name = (node: string): string => nameOf(node) || ownName;
  const model = (node: string): string | null => (node ? (models[node] ?? null) : ownModel);
  const components = [...new Set(versions.map(({ component }) => component))].map((component): Column<string> => {
    const of = (node: string): FirmwareVersion | undefined =>
      versions.find((one) => (one.node ?? '') === node && one.component === component);
    return {
      id: `#${component}`,
      label: capitalised(component),
      cell: (node) =>
        standby.includes(node) && !of(node)?.version ? (
          <span className="muted">On standby</span>
        ) : (
          <Version of={of(node)} />
        ),
      sortBy: (node) => of(node)?.version ?? null,
    };
  });
  const columns: Column<string>[] = [
    { id: 'node', label: 'Node', cell: name, sortBy: name },
    { id: 'model', label: 'Model', cell: (node) => model(node) ?? <Unknown />, sortBy: model },
    ...components,
  ];
  const odd = new Set(versions.filter(({ mismatch }) => mismatch).map(({ node }) => node)).size;
  const verdict = odd > 0 && <span className="muted">{counted(odd, 'node differs', 'nodes differ')}</span>;
  return (
    <Card title="Running versions" tools={verdict} flush>
      <DataTable label="Running versions" columns={columns} rows={nodes} keyOf={String} empty="" />
    </Card>
  );
}

function Versions(): ReactNode {
  const versions = useSite((site) => site.firmware);
  const nodes = [...new Set(versions.map(({ node }) => node ?? ''))];
  if (nodes.length > 1) return <AcrossNodes versions={versions} nodes={nodes} />;
  if (nodes.length === 0) {
    return (
      <Unread panel="firmware">
        <Empty icon={Cpu} title="The device reports no version" />
      </Unread>
    );
  }
  const facts = versions.map(({ component: id, version }) => ({ id, label: capitalised(id), text: version }));
  return (
    <Card title="Running versions">
      <Facts facts={facts} />
    </Card>
  );
}

/** Each unit's stage and outcome, with the ways to go on. */
function SiteUpgrade(): ReactNode {
  const table = useSite(({ tables }) => tables.find(({ panel }) => panel === SITE_UPGRADE));
  return (
    table && (
      <SiteTable table={table}>
        <PanelActions panel={SITE_UPGRADE} />
      </SiteTable>
    )
  );
}

export function Firmware(): ReactNode {
  return (
    <PanelPage panel="firmware">
      <SiteUpgrade />
      <Versions />
    </PanelPage>
  );
}
