import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Restored, settingsApi } from '#shared/api/settings';
import type { FileRef } from '#shared/model/job';
import type { Comparison, Edit, Plan } from '#shared/model/settings';
import { type Answerer, Rig, type RigOptions, scratchFolder } from './rig';

interface Restoring {
  node?: string;
  identity?: boolean;
  otherModel?: boolean;
}

/** A rig that speaks the settings API. Nothing is polled unless a test asks. */
export class SettingsRig extends Rig {
  static async open(simulator: string, options: RigOptions = {}): Promise<SettingsRig> {
    const made = new SettingsRig(simulator, { watch: false, ...options });
    await made.clock.run(made.connection.ready());
    await made.survey();
    return made;
  }

  /** Every line so far that writes to an Axell controller. */
  get writes(): string[] {
    return this.sent.split('\r').filter((line) => /^(@\S+ )?(SET|ACT) /.test(line));
  }

  plan(...edits: Edit[]): Promise<Plan> {
    return this.call(settingsApi.plan, { ...this.on, edits });
  }

  async apply(...edits: Edit[]): Promise<Plan> {
    return (await this.finish(await this.call(settingsApi.apply, { ...this.on, edits }))).data as Plan;
  }

  /** Answers with the file's text. */
  async backUp(more: { node?: string; withNodes?: boolean } = {}): Promise<string> {
    const { files = [] } = await this.finish(await this.call(settingsApi.backUp, { ...this.on, ...more }));
    return files.map((file) => readFileSync(this.console.files.pathOf(file), 'utf8')).join();
  }

  file(content: string | Uint8Array): FileRef {
    const path = join(scratchFolder(), 'site.json');
    writeFileSync(path, content);
    return this.console.files.offer(path);
  }

  async compare(content: string | Uint8Array): Promise<Comparison> {
    const id = await this.call(settingsApi.compare, { ...this.on, backup: this.file(content) });
    return (await this.finish(id)).data as Comparison;
  }

  async restore(content: string | Uint8Array, more: Restoring = {}, answer?: Answerer): Promise<Restored> {
    const id = await this.call(settingsApi.restore, { ...this.on, backup: this.file(content), ...more });
    return (await this.finish(id, answer)).data as Restored;
  }
}
