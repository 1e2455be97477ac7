import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connectionApi } from '#shared/api/connection';
import type { Values } from '#shared/catalog/types';
import type { Job, JobResult, Question } from '#shared/model/job';
import { type Problem, problemOf } from '#shared/problem';
import { randomBytes } from '../../../testing/memory-files';
import { type Answerer, Rig, type RigOptions, scratchFolder } from '../../../testing/rig';

export const FILE = 'Cmn256-257.arf2';

/** What the technician answers, and with which file. */
export interface Person {
  name?: string;
  bytes?: number;
  admin?: string;
  password?: string;
  decision?: string;
  subject?: string;
  values?: Values;
  /** Does something once, when the job has got that far. */
  when?: [reached: (job: Job) => unknown, happen: (cancel: () => void) => void];
}

export const atStep =
  (label: RegExp, doneAtLeast = 0) =>
  ({ steps }: Job): boolean =>
    label.test(steps.at(-1)?.label ?? '') && (steps.at(-1)?.progress?.done ?? 0) >= doneAtLeast;

/** The rig, with a technician who carries out upgrades. */
export class TestSite extends Rig {
  readonly asked: Question[] = [];
  job: Job | undefined;

  static async open(simulator = 'axell', options: RigOptions = {}): Promise<TestSite> {
    const site = new TestSite(simulator, { nodes: 3, logEntries: 5, profile: { user: 'axell' }, ...options });
    await site.call(connectionApi.ready, site.on);
    await site.survey();
    return site;
  }

  async run(action: string, person: Person = {}): Promise<JobResult> {
    const { subject, values, when } = person;
    const id = await this.call(connectionApi.act, { ...this.on, action: `firmware.${action}`, subject, values });
    const job = this.console.jobs.get(id);
    this.job = job.view;
    const look = (): void => {
      if (!when?.[0](job.view)) return;
      stop();
      queueMicrotask(() => when[1](() => job.cancel()));
    };
    const stop = this.console.jobs.changed.on(look);
    look();
    return this.finish(id, this.#answerer(person));
  }

  fails(action: string, person?: Person): Promise<Problem> {
    return this.run(action, person).then(
      ({ message }) => Promise.reject(new Error(`It worked: ${message}`)),
      problemOf,
    );
  }

  async reply(line: string, node?: string): Promise<string> {
    const { lines, error } = await this.send(line, { node });
    return error?.message ?? lines.join('\n');
  }

  /** The version of Common that it runs. */
  async common(node?: string): Promise<unknown> {
    return (await this.send('GET SWV', { node })).data?.common;
  }

  get banner(): string {
    return this.site.banners.map(({ text }) => text).join(' ');
  }

  #answerer({ name = FILE, bytes = 30_000, admin = 'sysadmin', password = 'axell', decision }: Person): Answerer {
    return (question) => {
      this.asked.push(question);
      if (question.kind === 'password') return question.role === 'admin' ? admin : password;
      if (question.kind === 'choice') return decision;
      if (question.kind !== 'file') return true;
      const path = join(scratchFolder(), name);
      writeFileSync(path, randomBytes(bytes));
      return this.console.files.offer(path);
    };
  }
}
