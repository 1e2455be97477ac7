import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Difference, Plan, PlannedChange } from '#shared/model/settings';
import { Toned, Unknown } from '../ui/badge';
import { Button } from '../ui/button';
import { Raw } from '../ui/card';
import { Notice } from '../ui/notice';

function Value({ text }: { text: string | null }): ReactNode {
  if (text === null) return <Unknown />;
  return text === '' ? <span className="unknown">Empty</span> : <span className="change-value">{text}</span>;
}

export function Changes({ label, changes }: { label: string; changes: (Difference | PlannedChange)[] }): ReactNode {
  return (
    <ol className="changes" aria-label={label}>
      {changes.map((change) => (
        <li key={`${change.unit} ${change.id}`}>
          <div>
            <strong>{change.label}</strong> <small className="muted">{change.unit}</small>
            {change.fields.map((field) => (
              <p key={field.label}>
                <span className="muted">{field.label}:</span> <Value text={field.before} />{' '}
                <ArrowRight role="img" aria-label="to" /> <Value text={field.after} />
              </p>
            ))}
            {'lines' in change && change.consequence && <Toned tone="warning">Disruptive</Toned>}
            {'lines' in change && !change.consequence && change.caution && <Toned tone="warning">Caution</Toned>}
          </div>
          {'lines' in change && <Raw>{change.lines.join('\n')}</Raw>}
        </li>
      ))}
    </ol>
  );
}

interface PlanViewProps {
  plan: Plan;
  /** The verb on the button. */
  proceed: string;
  unavailable?: string | undefined;
  /** Gets the lines that were shown. */
  onProceed(reviewed: string[]): void;
  onCancel(): void;
}

/** What will be sent, in order, and what it costs. For a dialog. */
export function PlanView({ plan, proceed, unavailable, onProceed, onCancel }: PlanViewProps): ReactNode {
  const { changes, omitted, warnings = [] } = plan;
  const costs = [...new Set(changes.flatMap(({ consequence, caution }) => [consequence ?? [], caution ?? []].flat()))];
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {changes.length > 0 ? (
        <Changes label="Changes" changes={changes} />
      ) : (
        <Notice tone={omitted.some(({ unread }) => unread) ? 'warning' : 'good'}>Nothing needs writing.</Notice>
      )}
      {omitted.map(({ reason, labels }) => (
        <p key={reason} className="muted">
          <strong>Left as it is:</strong> {labels.join('; ')}. {reason}
        </p>
      ))}
      {costs.map((cost) => (
        <Notice key={cost} tone="warning">
          {cost}
        </Notice>
      ))}
      <div className="buttons plan-buttons">
        {unavailable && <span className="muted grow">{unavailable}</span>}
        <Button onClick={onCancel}>{changes.length > 0 ? 'Cancel' : 'Close'}</Button>
        {changes.length > 0 && (
          <Button
            variant={costs.length > 0 ? 'danger' : 'primary'}
            disabled={Boolean(unavailable)}
            onClick={() => onProceed(changes.flatMap(({ lines }) => lines))}
          >
            {proceed}
          </Button>
        )}
      </div>
    </>
  );
}
