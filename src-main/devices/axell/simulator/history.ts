import type { Controller } from './controller';
import { DAY_MS, HOUR_MS, MINUTE_MS } from './stamps';
import { systemAt } from './system';

const HISTORY_MS = 60 * DAY_MS;
const PASSING_TROUBLE = ['DOO', 'DOO', 'EX1', 'EX2', 'TEM', 'PDL', 'PW1'] as const;
const HEARTBEATS = 14;
const NEXT_HEARTBEAT_MS = 18 * HOUR_MS;

/** The controllers that the head of the site hears from: itself, and the nodes that it is in contact with. */
function watchedBy(head: Controller): [Controller, ...Controller[]] {
  const system = systemAt(head);
  return [head, ...(system?.nodes.flatMap((entry) => system.contact(entry) ?? []) ?? [])];
}

/** Gives the head's log exactly `entries` entries, which end with the alarms that are open now. */
export function writeHistory(head: Controller, entries: number): void {
  const { world, reporter, alarms } = head;
  const system = systemAt(head);
  const units = watchedBy(head);
  alarms.capacity = Math.max(alarms.capacity, entries);
  const stepMs = HISTORY_MS / (entries + 2);
  let beats = HEARTBEATS;
  const beatMs = (): number => head.wallMs + NEXT_HEARTBEAT_MS - beats * DAY_MS;
  for (let made = 0; made < entries; made += 2) {
    const wallMs = Math.floor(head.wallMs - DAY_MS - HISTORY_MS + (made + world.random()) * stepMs);
    const endMs = Math.floor(wallMs + Math.min(stepMs, (2 + world.random() * 50) * MINUTE_MS));
    for (; beatMs() < wallMs; beats--) reporter.beat(beatMs());
    const unit = world.pick(units);
    if (world.random() < 0.3) {
      unit.alarms.notify({ code: 'VLI', position: 'axell', text: 'User logged in from IP 10.20.0.31' }, wallMs);
      unit.alarms.notify({ code: 'LGO', position: 'axell', text: 'User logged out' }, endMs);
    } else {
      const condition = { code: world.pick(PASSING_TROUBLE) };
      unit.alarms.force(condition, true, wallMs);
      unit.alarms.force(condition, false, endMs);
    }
  }
  for (; beats > 0; beats--) reporter.beat(beatMs());
  reporter.planBeat(NEXT_HEARTBEAT_MS);
  const reports = head.settings.destinations.some(({ enabled }) => enabled);
  for (const unit of units) for (const entry of unit.alarms.log) entry.acknowledged = true;

  for (const { unit, quality } of system?.fibres.filter((fibre) => fibre.quality < 900) ?? []) {
    const text = `Received data quality is ${quality / 10}%`;
    unit.alarms.force({ code: 'RXQ', text }, true, head.wallMs - 5 * HOUR_MS);
  }
  const [, firstNode] = units;
  if (firstNode) {
    firstNode.sensors.inputsHigh[0] = true;
    firstNode.alarms.force({ code: 'EX1' }, true, head.wallMs - 47 * MINUTE_MS);
  }

  alarms.log.splice(0, alarms.log.length - entries);
  for (const message of [...alarms.log, ...reporter.heartbeats]) {
    if (reports) message.deliveredMs = message.wallMs + 4000;
    else message.triesLeft = -1;
  }
}

/** Alarms come and go by themselves. */
export function liven(head: Controller): void {
  const { world } = head;
  const trouble = (): void => {
    const unit = world.pick(watchedBy(head));
    const condition = { code: world.pick(['EX2', 'EX3', 'TEM', 'PDL', 'PW1']) };
    if (unit.up && !unit.alarms.isOpen(condition.code)) {
      unit.alarms.force(condition, true);
      world.clock.after(20_000 + world.random() * 70_000, () => unit.alarms.force(condition, false));
    }
    world.clock.after(30_000 + world.random() * 60_000, trouble);
  };
  world.clock.after(20_000, trouble);
}
