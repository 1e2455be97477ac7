import type { ReactNode } from 'react';
import type { Fact } from '#shared/model/site';
import { openDialog } from './ask';
import { Code, Toned, Unknown } from './badge';
import { Raw } from './card';
import { Dialog } from './dialog';
import { ProblemNotice } from './notice';
import { ProgressBar } from './progress';

type Evidence = Pick<Fact, 'label' | 'raw' | 'problem'>;

function showEvidence({ label, raw, problem }: Evidence): void {
  void openDialog((close) => (
    <Dialog title={label} onClose={close}>
      <ProblemNotice tone="warning" problem={problem ?? { kind: 'unknown', message: 'The reply held no value.' }} />
      {raw && <p className="muted">The device answered:</p>}
      {raw && <Raw>{raw}</Raw>}
    </Dialog>
  ));
}

/** Unknown, with the reason and the raw reply one click away. */
export function UnknownValue(evidence: Evidence): ReactNode {
  if (!evidence.raw && !evidence.problem) return <Unknown />;
  return (
    <button type="button" className="link unknown" title="Show why" onClick={() => showEvidence(evidence)}>
      Unknown
    </button>
  );
}

export function FactValue({ fact }: { fact: Fact }): ReactNode {
  const { label, text, tone, raw, problem } = fact;
  if (text === null) return <UnknownValue label={label} raw={raw} problem={problem} />;
  return (
    <Toned tone={tone} title={raw}>
      {text}
    </Toned>
  );
}

export function Facts({ facts }: { facts: readonly Fact[] }): ReactNode {
  return (
    <dl className="facts">
      {facts.map((fact) => (
        <div key={fact.id}>
          <dt>
            {fact.label} {fact.code && <Code>{fact.code}</Code>}
          </dt>
          <dd>
            <FactValue fact={fact} />
            {fact.fraction !== undefined && fact.text !== null && (
              <ProgressBar role="meter" label={fact.label} fraction={fact.fraction} tone={fact.tone} />
            )}
          </dd>
        </div>
      ))}
    </dl>
  );
}
