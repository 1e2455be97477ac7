import type { ReactNode } from 'react';
import { expectation } from '#shared/catalog/values';
import type { Hint } from './completion';
import { RiskMark } from './risk';

/** Of a long form, only so many values before the one being typed are named, so that it stays in sight. */
const NAMED_BEFORE = 2;

/** The form's values by name, with the one being typed marked and explained. */
export function HintView({ hint: { command, form, param } }: { hint: Hint }): ReactNode {
  const skipped = param ? Math.max(0, form.params.indexOf(param) - NAMED_BEFORE) : 0;
  const accepted = param && `${param.label}: ${expectation(param.type)}${param.quoted ? ', in double quotes' : ''}.`;
  return (
    <div className="grow">
      <p className="row">
        <span className="clip muted grow">{form.label ?? command.summary}</span>{' '}
        <RiskMark risk={form.risk} caution={form.cautions?.some(({ when }) => !when)} />
      </p>
      <p className="clip command-signature">
        <code>{form.head}</code> {skipped > 0 && '…'}
        {form.params.slice(skipped).map((one, at) => {
          const Name = one === param ? 'mark' : 'span';
          return (
            <span key={one.name}>
              {at + skipped > 0 && (form.separator === ' ' ? ' · ' : `${form.separator} `)}
              <Name>{one.optional ? `[${one.label}]` : one.label}</Name>
            </span>
          );
        })}
        <code>{form.tail}</code>
      </p>
      {param && (
        <p className="clip" title={`${accepted} ${param.help ?? ''}`}>
          {accepted} {param.help}
        </p>
      )}
    </div>
  );
}
