import { Upload } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { jobsApi } from '#shared/api/console';
import { param, text } from '#shared/catalog/values';
import type { JobAnswer, Question } from '#shared/model/job';
import { api } from '../state/api';
import { chooseFile, uploadFile } from '../state/files';
import { useTask } from '../state/load';
import { ConfirmDialog } from '../ui/ask';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { ProblemNotice } from '../ui/notice';
import { ParamForm } from '../ui/param-form';
import { Tile } from '../ui/tile';
import { attempt } from '../ui/toast';

const PASSWORD = [param('password', 'Password', text(), { secret: true })];

interface Answering<Kind extends Question['kind']> {
  question: Extract<Question, { kind: Kind }>;
  answer(answer: JobAnswer): Promise<void>;
  cancel(): void;
}

function Choices({ question, answer, cancel }: Answering<'choice'>): ReactNode {
  return (
    <>
      {/* First in the page and last to the eye: an Enter meant for the terminal must not choose anything. */}
      <div className="buttons buttons-last">
        <Button onClick={cancel}>Cancel</Button>
      </div>
      {question.choices.map(({ value, label, help }) => (
        <Tile key={value} label={label} description={help} run={() => answer(value)} />
      ))}
    </>
  );
}

function FileChoice({ question, answer, cancel }: Answering<'file'>): ReactNode {
  const task = useTask(async (file: File) => answer(await uploadFile(file)));
  const choose = (): unknown => chooseFile(question.accept).then((file) => file && task.run(file));
  // A browser opens the chooser only soon after a key or a click. Later, the button does it.
  const openAtOnce = useEffectEvent(() => navigator.userActivation.isActive && choose());
  useEffect(() => void openAtOnce(), []);
  return (
    <>
      {question.accept && <p className="muted">A file ending in {question.accept.split(/,\s*/).join(' or ')}.</p>}
      {task.problem && <ProblemNotice problem={task.problem} />}
      <div className="buttons">
        <Button variant="primary" icon={Upload} busy={task.busy} onClick={choose}>
          Choose a file…
        </Button>
        <Button onClick={cancel}>Cancel</Button>
      </div>
    </>
  );
}

interface JobQuestionProps {
  job: string;
  question: Question;
  /** The connection's title, where there are several. */
  where: string | undefined;
}

export function JobQuestion({ job, question, where }: JobQuestionProps): ReactNode {
  const answer = (given: JobAnswer): Promise<void> => api(jobsApi.answer, { job, answer: given });
  const cancel = (): void => void attempt(() => api(jobsApi.cancel, { job }));
  const place = where && <p className="muted">On {where}</p>;

  if (question.kind === 'confirm') {
    const answered = (confirmed: boolean): unknown => (confirmed ? attempt(() => answer(true)) : cancel());
    return <ConfirmDialog {...question} detail={place} onAnswer={answered} />;
  }
  return (
    <Dialog title={question.title} onClose={cancel}>
      {place}
      {question.kind === 'choice' && <Choices question={question} answer={answer} cancel={cancel} />}
      {question.kind === 'file' && <FileChoice question={question} answer={answer} cancel={cancel} />}
      {question.kind === 'password' && (
        <ParamForm
          params={PASSWORD}
          submit="Continue"
          onSubmit={({ password = '' }) => answer(password)}
          onCancel={cancel}
        />
      )}
      {question.kind === 'form' && question.text && <p>{question.text}</p>}
      {question.kind === 'form' && (
        <ParamForm params={question.params} submit="Continue" onSubmit={answer} onCancel={cancel} />
      )}
    </Dialog>
  );
}
