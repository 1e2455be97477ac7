import { Download, Eraser, FileText, GitCompare, type LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button, type ButtonProps } from '../ui/button';
import { attempt } from '../ui/toast';
import { showComparison } from './compare-dialog';
import { exportVisit, strikeText } from './operations';
import { showReport } from './report-dialog';

/** Busy while `run` lasts. A failure is shown as a toast. */
export function TaskButton({ run, ...button }: ButtonProps & { icon: LucideIcon; run(): unknown }): ReactNode {
  const [busy, setBusy] = useState(false);
  const start = async (): Promise<void> => {
    setBusy(true);
    await attempt(run);
    setBusy(false);
  };
  return <Button {...button} busy={busy} onClick={start} />;
}

export function VisitButtons(props: { visit: string; onNamed?(): void; onStruck(): void }): ReactNode {
  const { visit, onNamed, onStruck } = props;
  return (
    <>
      <Button icon={FileText} onClick={() => attempt(() => showReport(visit).then(onNamed))}>
        Report…
      </Button>
      <Button icon={GitCompare} onClick={() => attempt(() => showComparison(visit))}>
        Compare…
      </Button>
      <Button icon={Eraser} onClick={() => attempt(async () => (await strikeText(visit)) && onStruck())}>
        Strike text…
      </Button>
      <TaskButton icon={Download} run={() => exportVisit(visit)}>
        Export as zip
      </TaskButton>
    </>
  );
}
