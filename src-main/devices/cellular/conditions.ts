// What is wrong with a modem is judged once, and is then both an alarm in the panels and a finding of the site check.
import type { Alarm, PanelName, Severity } from '#shared/model/site';
import type { DriverContext } from '../device';
import { type Claim, claim, fails, holds, type Judgement } from '../kit/claims';

export interface Condition {
  code: string;
  severity: Severity;
  title: string;
  /** What shows it, in words. */
  text: string;
  advice: string;
  /** Where it is put right. */
  panel?: PanelName;
  raw?: string | undefined;
}

export function holdsUnless(condition: Omit<Condition, 'text'> | undefined, detail?: string): Judgement {
  if (!condition) return holds(detail);
  const { code, severity, title, advice, panel = 'alarms' } = condition;
  return fails({ id: code, severity, text: title, fix: { text: advice, panel } });
}

/** For what may be so on purpose, and is worth a look before leaving. */
export function warns(code: string, title: string, advice: string, panel: PanelName): Judgement {
  return holdsUnless({ code, severity: 'warning', title, advice, panel });
}

/** For what only watching can notice. A check cannot prove the opposite, so it is a claim only while it fails. */
export function noticed(id: string, text: string, conditions: readonly Condition[]): Claim[] {
  return conditions.map((condition) =>
    claim(id, text, async ({ cite }) => {
      for (const line of [condition.text, condition.raw]) if (line) cite(line);
      return holdsUnless(condition);
    }),
  );
}

/** A modem's own clock is seldom set, so what we notice is timed by the laptop's. */
export function localTime(ms: number): string {
  return new Date(ms - new Date(ms).getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/** Turns the conditions of the moment into open alarms, and their coming and going into a log. */
export class ConditionLog {
  #open = new Map<string, Alarm>();
  #events = 0;

  constructor(private readonly context: DriverContext) {}

  follow(node: string, conditions: readonly Condition[]): Alarm[] {
    const entries: Alarm[] = [];
    const logged = (alarm: Alarm): Alarm => {
      const event = ++this.#events;
      const entry = { ...alarm, key: `event/${event}`, event, time: localTime(this.context.clock.now()) };
      entries.push(entry);
      return entry;
    };
    const open = new Map<string, Alarm>();
    for (const { panel: _panel, ...condition } of conditions) {
      const { code } = condition;
      const alarm: Alarm = { ...condition, key: code, condition: code, node, event: null, time: null };
      const { event, time } = this.#open.get(code) ?? logged(alarm);
      open.set(code, { ...alarm, event, time });
    }
    for (const [code, alarm] of this.#open) if (!open.has(code)) logged({ ...alarm, severity: 'cleared' });
    this.#open = open;
    if (entries.length > 0) this.context.log(entries);
    return [...open.values()];
  }
}
