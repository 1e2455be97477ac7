// Each state has a shape and a word of its own, so none is told by colour alone.
import {
  CircleAlert,
  CircleCheck,
  CircleHelp,
  Diamond,
  Info,
  type LucideIcon,
  OctagonAlert,
  TriangleAlert,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { capitalised } from '#shared/format';
import type { Grade, Severity, Tone } from '#shared/model/site';

export type Tint = Tone | 'info' | 'neutral';

export const TINT_ICONS: Record<Tint, LucideIcon> = {
  good: CircleCheck,
  warning: TriangleAlert,
  bad: CircleAlert,
  info: Info,
  neutral: CircleHelp,
};

interface MarkProps {
  tone?: Tint | undefined;
  icon?: LucideIcon;
  title?: string | undefined;
  children: ReactNode;
}

/** A word in a pill: "Standby", "Simulated". */
export function Badge({ tone = 'neutral', icon: Icon, title, children }: MarkProps): ReactNode {
  return (
    <span className="badge" data-tone={tone} title={title}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}

/** Text in a tone, after that tone's icon. */
export function Toned({ tone, icon, title, children }: MarkProps): ReactNode {
  const Icon = icon ?? (tone && TINT_ICONS[tone]);
  return (
    <span className="toned" data-tone={tone} title={title}>
      {Icon && <Icon />}
      <span>{children}</span>
    </span>
  );
}

const SEVERITY_ICONS: Record<Severity, LucideIcon> = {
  critical: OctagonAlert,
  major: TriangleAlert,
  minor: Diamond,
  warning: Info,
  indeterminate: CircleHelp,
  cleared: CircleCheck,
};

export function SeverityMark({ severity, children }: { severity: Severity; children?: ReactNode }): ReactNode {
  const Icon = SEVERITY_ICONS[severity];
  return (
    <span className="toned severity" data-severity={severity}>
      <Icon />
      <span>{children ?? capitalised(severity)}</span>
    </span>
  );
}

export function GradeMark({ grade }: { grade: Grade }): ReactNode {
  return (
    <span className="grade" data-grade={grade}>
      <span className="grade-bars">
        <i />
        <i />
        <i />
        <i />
      </span>
      {capitalised(grade)}
    </span>
  );
}

/** The device's own name for something, beside our words for it. */
export function Code({ children }: { children: ReactNode }): ReactNode {
  return <code className="code">{children}</code>;
}

export function Unknown(): ReactNode {
  return <span className="unknown">Unknown</span>;
}
