import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { walkthroughsApi as api, type OpenedStep } from '#shared/api/walkthroughs';
import type { Values } from '#shared/catalog/types';
import type { Run, StepRecord } from '#shared/model/run';
import { problemOf } from '#shared/problem';
import { type Answerer, type Rig, scratchFolder } from './rig';

/** One pixel. */
export const PHOTO = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

export function scratchFile(name: string, content: string | Buffer): string {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** A person at a walkthrough. */
export class Technician {
  /** Confirms everything, and knows the simulators' password of useradmin. */
  answer: Answerer = (question) => {
    if (question.kind === 'choice') return question.choices[0]?.value;
    return question.kind === 'confirm' || 'useradmin';
  };

  constructor(readonly rig: Rig) {}

  start(walkthrough: string | object, how: 'afresh' | 'resume' | 'either' = 'afresh', plan?: Values): Promise<Run> {
    const source =
      typeof walkthrough === 'string'
        ? walkthrough
        : this.rig.console.files.offer(scratchFile('own.json', JSON.stringify(walkthrough)));
    return this.rig.call(api.start, { ...this.rig.on, walkthrough: source, how, plan });
  }

  async run(): Promise<Run> {
    return (await this.rig.call(api.watch, { ...this.rig.on, since: 0 })).changes.run as Run;
  }

  async record(key: string): Promise<StepRecord | undefined> {
    return (await this.run()).steps.find((step) => step.key === key);
  }

  open(key?: string): Promise<OpenedStep | null> {
    return this.rig.call(api.open, { ...this.rig.on, key });
  }

  skip(key: string, reason: string): Promise<void> {
    return this.rig.call(api.skip, { ...this.rig.on, key, reason });
  }

  /** Opens and does one step, and answers with its record however it ends. */
  async do(key: string, values: Values = {}, checksOnly = false): Promise<StepRecord | undefined> {
    const { rig } = this;
    if ((await this.open(key))?.photo) {
      await rig.call(api.addPhoto, { ...rig.on, key, file: rig.console.files.offer(scratchFile('site.png', PHOTO)) });
    }
    const job = await rig.call(api.perform, { ...rig.on, key, values, checksOnly });
    await rig.finish(job, this.answer).catch((error: unknown) => {
      if (problemOf(error).kind === 'internal') throw error;
    });
    return this.record(key);
  }

  /** Does each open step before `stopAt`, with the values or after the deed that `script` has for it. All must pass. */
  async walk(script: Record<string, Values | (() => void)> = {}, stopAt?: string): Promise<void> {
    for (let opened = await this.open(); opened?.key !== stopAt; opened = await this.open()) {
      if (!opened) throw new Error(`The walkthrough ended before ${stopAt}`);
      const entry = script[opened.key];
      if (typeof entry === 'function') entry();
      const record = await this.do(opened.key, typeof entry === 'object' ? entry : {});
      if (record?.outcome !== 'passed' && record?.outcome !== 'done') throw new Error(JSON.stringify(record, null, 1));
    }
  }
}
