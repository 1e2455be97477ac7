import { type Message, NEW_MESSAGES } from '#shared/model/messages';
import { Fault, fault } from '#shared/problem';
import type { Workplace } from '../../procedures/walkthrough/workplace';
import type { Connection } from '../connection/connection';
import type { Connections } from '../connection/connections';
import { findAction, prepareAction, sendLine } from '../connection/requests';
import { sheetPlaceOf } from './sheet-place';
import { checkSite } from './site-check';

async function receivedBy(phone: Connection, signal: AbortSignal): Promise<Message[]> {
  await phone.unit.poller.survey(phone.wire(signal), ['messages', NEW_MESSAGES]);
  const { mailbox, freshness } = phone.panels.site;
  const problem = mailbox?.problem ?? freshness.messages?.problem;
  if (problem) throw new Fault(problem);
  return (mailbox?.messages ?? []).filter(({ state }) => state === 'new' || state === 'received');
}

/** A connection, as far as a walkthrough may use it. */
export function workplaceOf(connection: Connection, connections: Connections, signal: AbortSignal): Workplace {
  const { unit, panels } = connection;
  const wire = connection.wire(signal);
  return {
    site: panels.site,
    catalog: unit.device.catalog,
    wire,
    equipment: unit.driver.settings && unit.equipment(wire),
    connectedAt: unit.beganAt,
    sheet: () => sheetPlaceOf(unit, wire),
    survey: (panel) => unit.poller.survey(wire, [panel]),
    check: () => checkSite(unit, wire),
    send: (line, node) => sendLine(connection, { line, node, confirmed: true }, signal),
    action: (id, subject) => findAction(connection, id, subject),
    act: (job, id, subject, values) => prepareAction(connection, id, subject, values).work(job, wire),
    async phoneMessages() {
      const phones = connections.all.filter(
        (other) =>
          other !== connection && other.status.link.kind === 'open' && other.panels.site.panels.includes('messages'),
      );
      if (phones.length === 0) {
        throw fault(
          'no-phone',
          'No phone or modem is connected.',
          'Connect the one that gets the SMS, in a second tab.',
        );
      }
      return (await Promise.all(phones.map((phone) => receivedBy(phone, signal)))).flat();
    },
  };
}
