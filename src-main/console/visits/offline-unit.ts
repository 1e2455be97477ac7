import { tmpdir } from 'node:os';
import type { Clock } from '#shared/clock';
import { fault } from '#shared/problem';
import type { Device } from '../../devices/device';
import { SiteBoard } from '../connection/site-board';
import { Unit } from '../connection/unit';

/** A driver and its panels with no line, and with timers that never fire. It is fed through its session's emitters. */
export function offlineUnit(device: Device, now: () => number): { unit: Unit; panels: SiteBoard } {
  const clock: Clock = { now, after: () => () => {} };
  const panels = new SiteBoard(clock);
  const unit = new Unit(device, {
    clock,
    panels,
    home: tmpdir(),
    profile: { target: '' },
    attention: { panels: [] },
    lasting: false,
    nest: () => Promise.reject(fault('disconnected', 'A log has no line.')),
  });
  return { unit, panels };
}
