import type { Finding } from '#shared/model/finding';
import type { Alarm } from '#shared/model/site';
import type { Modem } from './modem';
import type { Condition } from './part';

/** A modem's own clock is seldom set, so what we notice is timed by the laptop's. */
export function localTime(ms: number): string {
  return new Date(ms - new Date(ms).getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

export function findingOf({ code, severity, title, text, advice, panel = 'alarms', raw }: Condition): Finding {
  return { id: code, severity, text: title, evidence: raw ? [text, raw] : [text], fix: { text: advice, panel } };
}

/** Turns the conditions of the moment into open alarms, and their coming and going into a log. */
export class ConditionLog {
  #open = new Map<string, Alarm>();
  #events = 0;

  constructor(private readonly modem: Modem) {}

  follow(conditions: readonly Condition[]): Alarm[] {
    const { context, id: node } = this.modem;
    const entryOf = (alarm: Alarm): Alarm => {
      const event = ++this.#events;
      return { ...alarm, key: `event/${event}`, event, time: localTime(context.clock.now()) };
    };
    const entries: Alarm[] = [];
    const open = new Map<string, Alarm>();
    for (const { panel: _panel, ...condition } of conditions) {
      const { code } = condition;
      const alarm: Alarm = { ...condition, key: code, condition: code, node, event: null, time: null };
      const before = this.#open.get(code);
      const { event, time } = before ?? entryOf(alarm);
      if (!before) entries.push({ ...alarm, key: `event/${event}`, event, time });
      open.set(code, { ...alarm, event, time });
    }
    for (const [code, alarm] of this.#open)
      if (!open.has(code)) entries.push(entryOf({ ...alarm, severity: 'cleared' }));
    this.#open = open;
    if (entries.length > 0) context.log(entries);
    return [...open.values()];
  }
}
