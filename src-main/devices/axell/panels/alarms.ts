import type { JobResult } from '#shared/model/job';
import type { Action } from '#shared/model/site';
import { badInput, fault } from '#shared/problem';
import type { Wire } from '../../../session/wire';
import type { ActionCall } from '../../device';
import { unverified, verified } from '../../kit/outcomes';
import { ask, type Query, required } from '../../kit/query';
import type { ReplyOf } from '../catalog';
import { get } from '../catalog';
import { run } from '../catalog/writes';
import type { PartFactory } from '../context';
import { replyTo } from '../language';
import { AlarmLog } from './alarm-log';
import { findInLog, LogReader } from './log-reader';

/** What a raise or a clear may have changed. */
const FOLLOWS_ALARMS = /^(SCN|OAC|NST|NCO|NLU|LIU|DOO|EX\d|RMM|RXQ)$/;
const TELLS_OF_NODES = /^(NST|NCO|NIN)$/;
/** The counts are read this often even if no counter moves, in case a master's counters leave its nodes out. */
const RECOUNT_MS = 90_000;

const ACKNOWLEDGE: Action = {
  id: 'acknowledge',
  panel: 'alarms',
  on: 'alarm',
  label: 'Acknowledge',
  risk: 'disruptive',
  consequence: 'If this alarm has not been delivered yet, the element manager never gets it.',
};

/** `MSG` moves with every alarm, so the totals are only a second opinion, and the way to see an acknowledgement. */
const TOTALS_MS = 5000;

/**
 * The controller accepts any number (6.23), so the alarm's own record has to tell: that of the open alarm, or else its
 * entry in the log. Undefined where neither is found.
 */
async function isAcknowledged(wire: Wire, event: number, open?: Query<ReplyOf<'OAI'>>): Promise<boolean | undefined> {
  const record = open && (await ask(wire, open)).data?.item;
  const found = record?.event === event ? record : await findInLog(wire, event, open?.node);
  return found?.acknowledged ?? undefined;
}

/** Open alarms and the log. Two short counters are polled, and the rest is read when they move. */
export const alarms: PartFactory = ({ driver, replies, roster, openAlarms: open, kit, cannotWrite }) => {
  const log = new AlarmLog(driver, roster);
  const reader = new LogReader('LOGDUMP ALARM', 'LLN');
  const counters = new Map<string, string>();

  const moved = (acknowledgements: boolean): void => {
    open.doubt(acknowledgements);
    replies.expire((name) => FOLLOWS_ALARMS.test(name));
    for (const name of ['alarms', 'nodes', 'overview', 'alarm-log']) driver.refresh(name);
  };

  const watch = (counter: string, value: unknown[] | undefined): boolean => {
    const last = counters.get(counter);
    if (value) counters.set(counter, value.join());
    return last !== undefined && last !== counters.get(counter);
  };

  const poll = async (wire: Wire): Promise<void> => {
    const units = [...new Set([undefined, roster.master?.unit])];
    for (const unit of units) {
      await replies.fetch(wire, get('MSG', { unit }), 1000);
      await replies.fetch(wire, get('SCN', { unit }), TOTALS_MS);
    }
    const counts = [];
    for (const unit of units) counts.push(await replies.fetch(wire, get('OAC', { unit }), RECOUNT_MS));
    if (roster.inSystem && roster.master) await replies.fetch(wire, get('NST'), RECOUNT_MS);
    if (await open.read(wire)) kit.redraw();
    for (const reading of counts) required(reading);
  };

  const acknowledge = async ({ wire, subject = '' }: ActionCall): Promise<JobResult> => {
    const { event, query } = open.find(subject) ?? { event: log.eventOf(subject) };
    if (event === undefined) throw badInput('That alarm has no event number to acknowledge.', 'Read it again first.');
    await wire.ask(run('ACT ACK', { event }), { node: query?.node });
    const taken = await isAcknowledged(wire, event, query);
    if (taken) log.acknowledge(event);
    await open.read(wire);
    if (taken === undefined) return unverified(`It was accepted, but alarm ${event} could not be read back.`);
    if (taken) return verified(`Alarm ${event} is acknowledged.`);
    throw fault('not-taken', `It was accepted, but alarm ${event} is still not acknowledged.`, 'Try again.');
  };

  driver.update({ alarmLog: log.progress });
  return {
    polls: [
      { name: 'alarms', panels: ['alarms'], everyMs: 2000, run: poll },
      { name: 'alarm-log', panels: ['alarms/log'], onlyWhenShown: true, long: true, run: (wire) => reader.read(wire) },
    ],
    actions: { acknowledge },
    observe(answer, changed) {
      const { node: unit = '' } = answer;
      const counts = replyTo('SCN', answer);
      const latest = replyTo('MSG', answer);
      const settled = counts && [(counts.logEntries ?? 0) - (counts.unacknowledged ?? 0)];
      const acknowledged = watch(`${unit} acknowledged`, settled) || answer.name === 'ACK';
      const counted = watch(`${unit} counts`, counts && [counts.openAlarms, counts.nodesInError, counts.logEntries]);
      const logged = watch(`${unit} latest`, latest && [latest.alarm]);
      const spread = watch(`${unit} nodes`, replyTo('NST', answer)?.inError);
      if (logged || counted || spread || acknowledged) moved(acknowledged);
      if (changed && TELLS_OF_NODES.test(answer.name) && open.incomplete) driver.refresh('alarms');
      log.observe(answer);
      if (open.observe(answer)) kit.redraw();
      driver.update({ alarmLog: log.progress });
    },
    observeReport: () => driver.refresh('alarms'),
    restarted: () => open.doubt(true),
    view: () => ({ alarms: open.alarms, actions: [{ ...ACKNOWLEDGE, unavailable: cannotWrite() }] }),
  };
};
