import type { ReactNode } from 'react';
import { walkthroughsApi } from '#shared/api/walkthroughs';
import { param, text } from '#shared/catalog/values';
import type { StepRecord } from '#shared/model/run';
import { api } from '../state/api';
import { useConnectionId } from '../state/connection';
import { askValues } from '../ui/ask';
import { Button } from '../ui/button';

const REASON = param('reason', 'Reason', text({ maxLength: 500 }));

export function SkipButton({ record, onSkipped }: { record: StepRecord; onSkipped(): void }): ReactNode {
  const connection = useConnectionId();
  const skip = async (): Promise<void> => {
    const given = await askValues({
      title: `Skip "${record.title}"?`,
      text: 'The report will show the step as skipped, with your reason.',
      params: [REASON],
      submit: 'Skip',
      onSubmit: ({ reason = '' }) => api(walkthroughsApi.skip, { connection, key: record.key, reason }),
    });
    if (given) onSkipped();
  };
  return (
    <Button variant="quiet" onClick={skip}>
      Skip…
    </Button>
  );
}
