import { SingleBar } from 'cli-progress';
import type { Job, JobStep } from '#shared/model/job';
import { formatBytes } from '#shared/sizes';
import { say } from './output';

/** Shows one job on standard error: each step and line once, and a bar where that is a terminal. */
export class JobDisplay {
  #steps = 0;
  #printed = 0;
  #bar: SingleBar | undefined;

  show({ steps, output, printed, state }: Job): void {
    const news = [
      ...steps.slice(this.#steps).map(({ label }) => label),
      ...output.slice(Math.max(0, output.length - (printed - this.#printed))),
    ];
    this.#steps = steps.length;
    this.#printed = printed;
    const progress = state.kind === 'running' ? steps.at(-1)?.progress : undefined;
    if (news.length > 0 || !progress) this.#bar?.stop();
    for (const line of news) say(line);
    if (progress && process.stderr.isTTY) this.#draw(progress);
  }

  #draw(progress: NonNullable<JobStep['progress']>): void {
    const { done, total, unit, perSecond, leftMs, detail } = progress;
    const rate = unit === 'bytes' && perSecond && `${formatBytes(perSecond)}/s`;
    const words = [rate, leftMs !== null && `${Math.ceil(leftMs / 1000)} s left`, detail].filter(Boolean).join(', ');
    this.#bar ??= new SingleBar({ format: '  {bar} {percentage}%  {words}', barsize: 30, clearOnComplete: true });
    if (this.#bar.isActive) this.#bar.update(done, { words });
    else this.#bar.start(total, done, { words });
  }
}
