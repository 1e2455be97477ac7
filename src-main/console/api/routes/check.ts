import { checkApi } from '#shared/api/check';
import { type ClaimResult, checklistOf } from '#shared/model/claim';
import type { SiteCheck } from '#shared/model/finding';
import type { Connection } from '../../connection/connection';
import { checkSite, onlyReads } from '../../jobs/site-check';
import { handle, type Routes } from '../handler';

const alarmsOf = ({ panels }: Connection): string =>
  panels.site.alarms
    .map(({ key }) => key)
    .sort()
    .join();

const routes: Routes = ({ clock, connections }) => {
  const running = new WeakMap<Connection, { job: string; claims: Map<string, ClaimResult> }>();
  const ended = new WeakMap<Connection, { check: SiteCheck; alarms: string }>();
  /** Since their last check began. */
  const written = new WeakSet<Connection>();

  connections.added.on((connection) =>
    connection.began.on(({ session, device }) => {
      session.restarted.on(() => written.add(connection));
      session.exchanges.on(({ origin, command }) => {
        if (origin !== 'panel' && !written.has(connection) && !onlyReads(device.catalog, command))
          written.add(connection);
      });
    }),
  );

  function start(connection: Connection): string {
    const { unit } = connection;
    ended.delete(connection);
    written.delete(connection);
    const claims = new Map<string, ClaimResult>();
    const id = connection.startJob({ title: 'Site check', panel: 'check' }, async (job, wire) => {
      job.step('Reading the site');
      const count = { done: 0, total: 0 };
      const onClaim = (claim: ClaimResult): void => {
        claims.set(claim.id, claim);
        count[claim.pending ? 'total' : 'done']++;
        job.progress({ ...count, unit: 'items' });
      };
      const checked = await checkSite(unit, wire, onClaim).finally(() => running.delete(connection));
      const check = { at: clock.now(), ...checked, checklist: checklistOf(checked.claims), outdated: false };
      ended.set(connection, { check, alarms: alarmsOf(connection) });
      return { data: check };
    });
    running.set(connection, { job: id, claims });
    return id;
  }

  return [
    handle(checkApi.start, ({ connection: id }) => running.get(connections.get(id))?.job ?? start(connections.get(id))),
    handle(checkApi.claims, ({ connection }) => [...(running.get(connections.get(connection))?.claims.values() ?? [])]),
    handle(checkApi.last, ({ connection: id }) => {
      const connection = connections.get(id);
      const last = ended.get(connection);
      if (!last) return null;
      return { ...last.check, outdated: written.has(connection) || last.alarms !== alarmsOf(connection) };
    }),
  ];
};

export default routes;
