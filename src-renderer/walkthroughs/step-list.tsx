import { Check, Circle, CircleCheck, CircleMinus, CircleX, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeStep, isOpen, isUnverified, type Outcome, type StepRecord } from '#shared/model/run';
import { type Tint, Toned } from '../ui/badge';

const MARKS: Record<Outcome, { tone: Tint; icon: LucideIcon }> = {
  waiting: { tone: 'neutral', icon: Circle },
  done: { tone: 'good', icon: Check },
  passed: { tone: 'good', icon: CircleCheck },
  failed: { tone: 'bad', icon: CircleX },
  skipped: { tone: 'warning', icon: CircleMinus },
  'not-needed': { tone: 'neutral', icon: CircleMinus },
};

export function OutcomeMark({ step }: { step: StepRecord }): ReactNode {
  const mark = isUnverified(step) ? { tone: 'warning' as const } : MARKS[step.outcome];
  return <Toned {...mark}>{describeStep(step)}</Toned>;
}

interface StepListProps {
  steps: StepRecord[];
  disabled: boolean;
  /** With no key for the first open step, which may yet turn out not to apply. */
  onChoose(key?: string): void;
}

export function StepList({ steps, disabled, onChoose }: StepListProps): ReactNode {
  const current = steps.find(isOpen);
  return (
    <ol className="walkthrough-steps">
      {steps.map((step, at) => (
        <li key={step.key}>
          {step.section !== steps[at - 1]?.section && <h3 className="muted">{step.section}</h3>}
          <button
            type="button"
            className="row"
            aria-current={step === current ? 'step' : undefined}
            disabled={disabled || (step !== current && step.outcome === 'waiting')}
            onClick={() => onChoose(step === current ? undefined : step.key)}
          >
            <span className="grow">
              {step.title}
              {step.reason && <small className="muted">{step.reason}</small>}
            </span>
            {step.outcome !== 'waiting' && <OutcomeMark step={step} />}
          </button>
        </li>
      ))}
    </ol>
  );
}
