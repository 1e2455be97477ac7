import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalised } from '#shared/format';
import { type Finding, isUnread } from '#shared/model/finding';
import { useDraft } from '../settings/pending';
import { useConnectionId, useSite } from '../state/connection';
import { selectNode, showPanel } from '../state/view';
import { SeverityMark } from '../ui/badge';
import { Button } from '../ui/button';
import { Card, Raw } from '../ui/card';

/** Opens the panel with the finding's own unit chosen, so that the cure is not given to another. */
function GoToFix({ panel, node, about }: { panel: string; node: string | undefined; about: string }): ReactNode {
  const connection = useConnectionId();
  const [, chooseInSettings] = useDraft();
  const unit = useSite(({ nodes }) => nodes.find(({ id }) => id === node));
  const place = panel.split('/').map(capitalised).join(' › ');
  const go = (): void => {
    if (panel === 'nodes') selectNode(connection, unit?.id ?? null);
    if (panel.startsWith('settings')) chooseInSettings(() => ({ node: unit?.address }));
    showPanel(connection, panel);
  };
  return (
    <Button small icon={ArrowRight} aria-label={`${place}, for ${about}`} onClick={go}>
      {place}
    </Button>
  );
}

function Item({ finding }: { finding: Finding }): ReactNode {
  const { severity, text, evidence, fix } = finding;
  return (
    <li className="finding" data-severity={severity}>
      <SeverityMark severity={severity}>{isUnread(finding) ? 'Not read' : undefined}</SeverityMark>
      <div className="finding-story">
        <strong>{text}</strong>
        {evidence.length > 0 && <Raw>{evidence.join('\n')}</Raw>}
        <div className="row">
          <span className="grow">{fix?.text}</span>
          {fix?.panel && <GoToFix panel={fix.panel} node={fix.node} about={text} />}
        </div>
      </div>
    </li>
  );
}

export function Findings({ title, findings }: { title: string; findings: Finding[] }): ReactNode {
  if (findings.length === 0) return null;
  return (
    <Card title={title} flush>
      <ul aria-label={title}>
        {findings.map((finding) => (
          <Item key={finding.id} finding={finding} />
        ))}
      </ul>
    </Card>
  );
}
