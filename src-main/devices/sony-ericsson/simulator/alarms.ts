import type { Undo } from '#shared/emitter';
import { type Args, cme } from '../../modem-simulator/at';
import type { Modem } from '../../modem-simulator/modem';
import { check, reporter, taking } from '../../modem-simulator/shorthand';

const MINUTE_MS = 60_000;
const SLOTS = '(1-5)';

/** Ensemble S18: alarm clocks and daylight saving. */
export function addAlarms({ port, calendar }: Modem): void {
  const alarms = new Map<number, { time: string; days: string }>();
  let ringing: number | undefined;
  let stopWatching: Undo | undefined;
  const ring = (slot: number): void => {
    ringing = slot;
    port.report(`+CALV: ${slot}`);
  };
  const watch = (): void => {
    stopWatching?.();
    if (alarms.size === 0) return;
    stopWatching = port.after(MINUTE_MS - Number(calendar.now().slice(15, 17)) * 1000, () => {
      const now = calendar.now();
      const weekday = String(new Date(`20${now.slice(0, 8).replaceAll('/', '-')}`).getUTCDay() || 7);
      for (const [slot, { time, days }] of alarms) {
        if (time !== now.slice(9, 14) || !(days === '' || days === '0' || days.includes(weekday))) continue;
        if (days === '') alarms.delete(slot);
        ring(slot);
      }
      watch();
    });
  };
  const setAlarm = (args: Args): void => {
    check(args, `,${SLOTS},(0,1),,,(0)`);
    const alarm = { time: args.text(0), days: args.text(4, '', '') };
    if (!/^([01]\d|2[0-3]):[0-5]\d$/.test(alarm.time) || !/^(0|[1-7](,[1-7])*)?$/.test(alarm.days)) throw cme(50);
    alarms.set(args.number(1, '', 1), alarm);
    watch();
  };
  port.booted.on(watch);

  const reportTime = reporter(port, '*SETIR');
  const summerTime = port.setting('*EDST', '(0-2)', '0', {
    saved: true,
    changed: () => reportTime(`*SETIRI: ${now()}`),
  });
  const now = (): string => `"20${calendar.now()}",${Math.min(1, summerTime.number())}`;
  port.define({
    '+CALA': {
      set: setAlarm,
      read: () => [...alarms].map(([slot, { time, days }]) => `+CALA: "${time}",${slot},,,${days && `"${days}"`}`),
      test: `${SLOTS},(0,1),0,13,(0)`,
    },
    '+CALD': {
      set: (args) => {
        if (!alarms.delete(args.number(0))) throw cme(21);
      },
      test: '',
    },
    '+CAPD': taking('(0,540)', 0, (args) => {
      const slot = ringing;
      if (slot === undefined) throw cme(3);
      ringing = undefined;
      if (args.number(0, '', 0) > 0) port.after(9 * MINUTE_MS, () => ring(slot));
    }),
    '*SETIR': {
      read: () => `*SETIR: ${now()}`,
      set: (args) => {
        port.stored('*SETIR').write(args);
        return `*SETIR: ${now()}`;
      },
    },
  });
}
