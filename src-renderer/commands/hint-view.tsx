import type { ReactNode } from 'react';
import { expectation } from '#shared/catalog/values';
import type { Hint } from './completion';
import { RiskMark } from './risk';

/** The form's values by name, with the one being typed marked and explained. */
export function HintView({ hint: { command, form, param } }: { hint: Hint }): ReactNode {
  return (
    <>
      <div className="grow">
        <p className="clip muted">{form.label ?? command.summary}</p>
        <p className="clip command-signature">
          <code>{form.head}</code>
          {form.params.map((one, at) => {
            const Name = one === param ? 'mark' : 'span';
            return (
              <span key={one.name}>
                {at > 0 && (form.separator === ' ' ? ' · ' : `${form.separator} `)}
                <Name>{one.optional ? `[${one.label}]` : one.label}</Name>
              </span>
            );
          })}
          <code>{form.tail}</code>
        </p>
        {param && (
          <p className="clip">
            {param.label}: {expectation(param.type)}
            {param.quoted && ', in double quotes'}. {param.help}
          </p>
        )}
      </div>
      <RiskMark risk={form.risk} />
    </>
  );
}
