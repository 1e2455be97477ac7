import { type ReactNode, useEffect, useRef } from 'react';
import { type CheckResult, describeWork, type StepRecord } from '#shared/model/run';
import type { Problem } from '#shared/problem';
import { ClaimGroups } from '../check/claims';
import type { Tint } from '../ui/badge';
import { Notice, ProblemNotice } from '../ui/notice';
import { OutcomeMark } from './step-list';

const VERDICTS: Record<CheckResult['verdict'], { tone: Tint; lead: string }> = {
  holds: { tone: 'good', lead: '' },
  fails: { tone: 'bad', lead: 'Not met: ' },
  unknown: { tone: 'warning', lead: 'Not known: ' },
};

function Points({ lines }: { lines: readonly string[] }): ReactNode {
  return (
    <ul className="walkthrough-points">
      {[...new Set(lines)].map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  );
}

function Check({ check, watching }: { check: CheckResult; watching: boolean }): ReactNode {
  const { label, verdict, wanted, evidence, advice, claims = [] } = check;
  const { tone, lead } =
    watching && verdict === 'fails' ? { tone: 'info' as const, lead: 'Waiting until: ' } : VERDICTS[verdict];
  return (
    <Notice tone={tone}>
      <strong>{lead + label}</strong>
      {(claims.length === 0 || verdict !== 'holds') && <p className="walkthrough-said">{evidence.join('\n')}</p>}
      {claims.length > 0 && <ClaimGroups claims={claims} />}
      {verdict === 'fails' && wanted && <p>Wanted: {wanted}</p>}
      {advice.length > 0 && <Points lines={advice} />}
    </Notice>
  );
}

/** What a step has done and found. It scrolls into sight as it comes. */
export function Evidence({ record, problem }: { record: StepRecord; problem: Problem | undefined }): ReactNode {
  const { outcome, reason, checks } = record;
  const box = useRef<HTMLElement>(null);
  const news = `${outcome} ${checks.length} ${problem?.message}`;
  const seen = useRef(news);
  useEffect(() => {
    if (seen.current !== news) box.current?.scrollIntoView({ block: 'nearest' });
    seen.current = news;
  }, [news]);
  const work = describeWork(record);
  return (
    <section ref={box} className="stack" aria-label="Result">
      {outcome !== 'waiting' && (
        <p role="status">
          <OutcomeMark step={record} /> {reason}
        </p>
      )}
      {problem && <ProblemNotice problem={problem} />}
      {checks.map((check) => (
        <Check key={check.label} check={check} watching={outcome === 'waiting'} />
      ))}
      {work.length > 0 && <Points lines={work} />}
    </section>
  );
}
