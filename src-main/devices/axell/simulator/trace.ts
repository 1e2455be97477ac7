import { Emitter } from '#shared/emitter';

const KEPT_LINES = 40;

/** What a background process has been doing. A TRACE command shows its last lines, then follows it. */
export class Trace extends Emitter<string> {
  readonly recent: string[] = [];

  say(...lines: string[]): void {
    this.recent.push(...lines);
    this.recent.splice(0, this.recent.length - KEPT_LINES);
    for (const line of lines) this.emit(line);
  }
}
