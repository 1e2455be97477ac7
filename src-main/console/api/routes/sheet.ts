import { join } from 'node:path';
import { sheetApi as api, limitsApi } from '#shared/api/sheet';
import { Timer } from '#shared/clock';
import type { ClaimResult } from '#shared/model/claim';
import { type CellEdit, SHEET_PANEL, type SiteSheet } from '#shared/model/sheet';
import { badInput } from '#shared/problem';
import { deviceNamed } from '../../../devices/registry';
import { writeSafely } from '../../../disk';
import { applySheet } from '../../../procedures/sheet/apply';
import { acceptEdits, replacing, withEdits } from '../../../procedures/sheet/entries';
import { matchFile, tableOf } from '../../../procedures/sheet/file';
import { gridOf } from '../../../procedures/sheet/grid';
import { planSheet, previewOf } from '../../../procedures/sheet/plan';
import type { SheetDriver, SheetPlace } from '../../../procedures/sheet/sheet-driver';
import { BackupStore } from '../../../records/backup-store';
import { LimitsFile } from '../../../records/design';
import { writeTable } from '../../../records/tables/write';
import type { Connection } from '../../connection/connection';
import { Board } from '../../connection/feeds';
import { sheetDriverOf, sheetPlaceOf } from '../../jobs/sheet-place';
import { handle, type Routes } from '../handler';

/** Every reply touches the panels, and to lay out the grid each time would leave the line idle. */
const FOLLOWS_PANELS_MS = 250;

/** What a connection's sheet has besides its stored cells. */
interface Open {
  board: Board<{ sheet: SiteSheet }>;
  /** With the site's revision when it ended. */
  check?: { claims: ClaimResult[]; revision: number };
  job?: string;
}

function inPlaceOfPending(driver: SheetDriver, edits: readonly CellEdit[] | undefined): CellEdit[] {
  return edits ? replacing(driver.rows(), acceptEdits(driver.rows(), edits)) : [];
}

const routes: Routes = ({ connections, files, jobs, about }) => {
  const opened = new WeakMap<Connection, Open>();

  const sheetOf = (connection: Connection): SiteSheet => {
    const { unit, panels } = connection;
    const { sheet, problem, unsaved } = unit.design;
    const { check } = opened.get(connection) ?? {};
    return {
      ...gridOf(sheetDriverOf(unit), sheet, check?.claims),
      claimsOutdated: check !== undefined && check.revision !== panels.site.revision,
      problem: problem ?? unsaved ?? null,
    };
  };

  connections.added.on((connection) => {
    const open: Open = { board: new Board(['sheet'], () => sheetOf(connection)) };
    const touch = (): void => open.board.touch('sheet');
    opened.set(connection, open);
    const pace = new Timer(connection.clock);
    connection.panels.board.touched.on(() => {
      if (!pace.running) pace.start(FOLLOWS_PANELS_MS, touch);
    });
    connection.began.on(({ design, checked }) => {
      design.changed.on(touch);
      checked.on(({ claims }) => {
        open.check = { claims, revision: connection.panels.site.revision };
        touch();
      });
    });
  });

  const openOf = (connection: Connection): Open => {
    const open = opened.get(connection);
    if (!open) throw badInput('That connection has been closed.');
    return open;
  };

  const placeOf = (id: string, signal: AbortSignal, panels?: string[]): Promise<SheetPlace> => {
    const connection = connections.get(id);
    return sheetPlaceOf(connection.unit, connection.wire(signal), panels);
  };

  return [
    handle(api.read, async ({ connection }, signal) => {
      await placeOf(connection, signal, ['levels']);
      return sheetOf(connections.get(connection));
    }),
    handle(api.watch, async (input, signal) => {
      const connection = connections.get(input.connection);
      await sheetDriverOf(connection.unit).openDesign();
      return openOf(connection).board.read(input, signal);
    }),

    handle(api.edit, async ({ connection: id, edits, afresh }) => {
      const connection = connections.get(id);
      const driver = sheetDriverOf(connection.unit);
      await driver.openDesign();
      const accepted = afresh ? inPlaceOfPending(driver, edits) : acceptEdits(driver.rows(), edits);
      await connection.unit.design.change((sheet) => withEdits(sheet, accepted));
      return sheetOf(connection);
    }),

    handle(api.match, async ({ connection, file, choices }, signal) => {
      const { driver } = await placeOf(connection, signal);
      return matchFile(driver, { path: files.pathOf(file), name: file.name }, choices);
    }),

    handle(api.preview, async ({ connection, instead }, signal) => {
      const place = await placeOf(connection, signal);
      return previewOf(await planSheet(place, withEdits(place.design.sheet, inPlaceOfPending(place.driver, instead))));
    }),

    handle(api.apply, ({ connection: id, instead, reviewed }) => {
      const connection = connections.get(id);
      const open = openOf(connection);
      if (open.job) throw badInput('The sheet is being applied.', 'Wait for that, or cancel it.');
      open.job = connection.startJob(
        { title: 'Apply the sheet', panel: SHEET_PANEL, critical: true },
        async (job, wire) => {
          const place = await sheetPlaceOf(connection.unit, wire);
          const edits = inPlaceOfPending(place.driver, instead);
          return applySheet(place, job, { backups: new BackupStore(about.home), edits, reviewed });
        },
      );
      void jobs.get(open.job).ended.then(() => {
        open.job = undefined;
      });
      return open.job;
    }),

    handle(api.export, async ({ connection: id, format }, signal) => {
      await placeOf(id, signal, ['levels']);
      const connection = connections.get(id);
      const site = (connection.panels.site.identity.name ?? 'site').replace(/[^\p{L}\d]+/gu, '-');
      const path = join(files.folder(), `${site}-sheet.${format}`);
      await writeSafely(path, await writeTable(tableOf(sheetOf(connection)), format));
      return files.offer(path);
    }),

    handle(limitsApi.read, ({ device }) => new LimitsFile(about.home, deviceNamed(device)).read()),
    handle(limitsApi.change, async ({ device, limits }) => {
      const file = new LimitsFile(about.home, deviceNamed(device));
      await file.change(limits);
      const using = connections.all.filter(({ status }) => status.device === device);
      await Promise.all(using.map(({ unit }) => unit.design.reload()));
      return file.read();
    }),
  ];
};

export default routes;
