import { Download, FolderOpen, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Offer, walkthroughsApi } from '#shared/api/walkthroughs';
import { describeRun } from '#shared/model/run';
import type { PlannedSite } from '#shared/model/site-plan';
import { api } from '../state/api';
import { useConnectionId, useSite } from '../state/connection';
import { chooseFile, saveAs, uploadFile } from '../state/files';
import { useLoad, useTask } from '../state/load';
import { confirm } from '../ui/ask';
import { Button, IconButton } from '../ui/button';
import { Card, Scroll } from '../ui/card';
import { ProblemNotice } from '../ui/notice';
import { Await, Empty } from '../ui/states';
import { attempt, toast } from '../ui/toast';
import { Head } from './head';
import { PlanPicker } from './plan-picker';

interface OfferProps {
  offer: Offer;
  plan: PlannedSite | undefined;
  onRemoved(): void;
}

function OfferCard({ offer: { name, title, summary, own, last }, plan, onRemoved }: OfferProps): ReactNode {
  const connection = useConnectionId();
  const unfinished = last?.finishedAt === null;
  const start = useTask(async (how: 'afresh' | 'resume') => {
    const consequence = 'The unfinished run on this device is put away. What it wrote to the device stays.';
    if (how === 'afresh' && unfinished && !(await confirm({ title: 'Start afresh?', consequence, proceed: 'Start' })))
      return;
    await api(walkthroughsApi.start, { connection, walkthrough: name, how, plan: plan && { ...plan } });
  });
  const save = async (): Promise<void> =>
    saveAs(`${name}.json`, await api(walkthroughsApi.text, { walkthrough: name }));
  const remove = async (): Promise<void> => {
    const consequence = 'Its file is deleted from the data folder.';
    if (!(await confirm({ title: `Remove "${title}"?`, consequence, proceed: 'Remove' }))) return;
    await api(walkthroughsApi.remove, { name });
    onRemoved();
  };
  return (
    <Card title={title}>
      <p className="muted">{summary}</p>
      {last && (
        <p>
          {unfinished ? 'Begun' : 'Finished'} on this device on{' '}
          {new Date(last.finishedAt ?? last.startedAt).toLocaleDateString('sv')}: {describeRun(last)}.
        </p>
      )}
      {start.problem && <ProblemNotice problem={start.problem} />}
      <div className="row">
        <IconButton small icon={Download} label="Save its file" onClick={() => attempt(save)} />
        {own && <IconButton small icon={Trash2} label="Remove" onClick={() => attempt(remove)} />}
        <span className="grow" />
        {last && (
          <Button variant={unfinished ? 'primary' : 'plain'} busy={start.busy} onClick={() => start.run('resume')}>
            {unfinished ? 'Resume' : 'Reopen'}
          </Button>
        )}
        <Button variant={unfinished ? 'plain' : 'primary'} busy={start.busy} onClick={() => start.run('afresh')}>
          {last ? 'Start afresh' : 'Start'}
        </Button>
      </div>
    </Card>
  );
}

export function Chooser(): ReactNode {
  const connection = useConnectionId();
  // A login makes a device tell who it is.
  const serial = useSite(({ identity }) => identity.serial);
  const loaded = useLoad((signal) => api(walkthroughsApi.list, { connection }, signal), serial ?? '');
  const [plan, setPlan] = useState<PlannedSite>();
  const add = useTask(async () => {
    const file = await chooseFile('.json');
    if (!file) return;
    const name = await api(walkthroughsApi.add, { file: await uploadFile(file) });
    toast(`${name} was added. It is offered for the devices that it names.`);
    loaded.reload();
  });
  return (
    <>
      <Head title="Walkthroughs">
        <Button variant="quiet" icon={FolderOpen} busy={add.busy} onClick={() => add.run()}>
          Add your own
        </Button>
      </Head>
      <Scroll label="Walkthroughs for this device">
        {add.problem && <ProblemNotice problem={add.problem} />}
        <Await loaded={loaded} label="Asking the device who it is…">
          {({ offers, problems }) => (
            <>
              {offers.length > 0 ? (
                <PlanPicker onChange={setPlan} />
              ) : (
                <Empty title="No walkthrough is for this device" />
              )}
              {offers.map((offer) => (
                <OfferCard key={offer.name} offer={offer} plan={plan} onRemoved={loaded.reload} />
              ))}
              {problems.map((problem) => (
                <ProblemNotice key={problem.message} tone="warning" problem={problem} />
              ))}
            </>
          )}
        </Await>
      </Scroll>
    </>
  );
}
