import { settingsApi as api, type BackupSource, type BackupSummary, type Restored } from '#shared/api/settings';
import { matchAll } from '#shared/catalog/lines';
import { MASK } from '#shared/catalog/secrets';
import { counted } from '#shared/format';
import type { JobResult } from '#shared/model/job';
import { describePlan, type Setting, type SettingReading } from '#shared/model/settings';
import { describeProblem, problemOf } from '#shared/problem';
import type { JobContext } from '../../../procedures/job';
import { applyEdits, resultOf } from '../../../procedures/settings/apply';
import { gapsIn, takeBackup } from '../../../procedures/settings/backup';
import { compareBackups, compareWithDevice, type Named } from '../../../procedures/settings/compare';
import { type Equipment, readUnit, unitAt, unitsOf } from '../../../procedures/settings/equipment';
import { conflictsOf, planEdits, planOf } from '../../../procedures/settings/plan';
import { planRestore, restore } from '../../../procedures/settings/restore';
import { formatBackup, readBackup } from '../../../records/backup-file';
import { BackupStore, fileNameOf } from '../../../records/backup-store';
import type { JobSpec } from '../../jobs/jobs';
import { handle, type Routes } from '../handler';

const BACKUP_PANEL = 'settings/backup';

function masked({ params }: Setting, reading: SettingReading): SettingReading {
  if ('problem' in reading) return reading;
  const secrets = params.filter(({ name, secret }) => secret && reading.values[name]);
  return { values: { ...reading.values, ...Object.fromEntries(secrets.map(({ name }) => [name, MASK])) } };
}

const routes: Routes = ({ connections, files, about }) => {
  const store = new BackupStore(about.home);

  connections.added.on(({ began, panels }) => {
    const revise = (): void => panels.update({ revision: panels.site.revision + 1 });
    began.on(({ session, device }) => {
      session.restarted.on(revise);
      session.exchanges.on(({ origin, command }) => {
        if (origin === 'panel') return;
        const forms = matchAll(device.catalog, command).map(({ form }) => form);
        const unknown = forms.length === 0 && origin === 'typed' && command !== '';
        if (unknown || forms.some(({ risk }) => risk !== 'read')) revise();
      });
    });
  });

  const load = async (source: BackupSource): Promise<Named> => {
    const [name, path] =
      typeof source === 'string' ? [source, store.pathOf(source)] : [source.name, files.pathOf(source)];
    return { name, backup: await readBackup(path, name) };
  };

  const equipmentOf = (id: string, signal?: AbortSignal): Equipment => {
    const connection = connections.get(id);
    return connection.unit.equipment(connection.wire(signal));
  };

  /** Units are told apart by model and serial number, so a connection that has not been watching reads those first. */
  const start = (
    id: string,
    spec: Omit<JobSpec, 'connection'>,
    work: (equipment: Equipment, job: JobContext) => Promise<JobResult>,
  ): string => {
    const connection = connections.get(id);
    return connection.startJob({ panel: BACKUP_PANEL, ...spec }, async (job, wire) => {
      const equipment = connection.unit.equipment(wire);
      await connection.unit.poller.survey(wire, []);
      return work(equipment, job);
    });
  };

  return [
    handle(api.screens, ({ connection }) => equipmentOf(connection).settings.screens),

    handle(api.list, async ({ connection, node }, signal) => {
      const { settings, wire, site } = equipmentOf(connection, signal);
      const all = await settings.list(wire, unitAt(site, node).node ?? undefined);
      return all.filter(({ backupOnly }) => !backupOnly);
    }),

    handle(api.read, async ({ connection, node, screen }, signal) => {
      const equipment = equipmentOf(connection, signal);
      const onScreen = (all: Setting[]): Setting[] => all.filter((it) => it.screen === screen && !it.backupOnly);
      const state = await readUnit(equipment, unitAt(equipment.site, node), onScreen);
      const settings = onScreen(state.settings);
      const readings = settings.flatMap((setting) => {
        const reading = state.readings[setting.id];
        return reading ? [[setting.id, masked(setting, reading)]] : [];
      });
      return { settings, readings: Object.fromEntries(readings) };
    }),

    handle(api.conflicts, ({ connection, now, edits }) => conflictsOf(equipmentOf(connection).settings, now, edits)),
    handle(api.plan, async ({ connection, edits }, signal) =>
      planOf(await planEdits(equipmentOf(connection, signal), edits)),
    ),

    handle(api.apply, ({ connection, edits, reviewed }) =>
      start(connection, { title: 'Apply changes', panel: 'settings' }, async (equipment, job) => {
        const plan = await applyEdits(equipment, edits, job, reviewed);
        return { ...resultOf(equipment, plan), data: plan };
      }),
    ),

    handle(api.backups, ({ connection }) => store.list(connections.get(connection).unit.device.name)),
    handle(api.exportBackup, ({ name }) => files.offer(store.pathOf(name))),
    handle(api.inspect, async ({ backup }) => ({ device: (await load(backup)).backup.device })),

    handle(api.backUp, ({ connection, node, withNodes }) =>
      start(connection, { title: 'Back up' }, async (equipment, job) => {
        const { site } = equipment;
        const backup = await takeBackup(equipment, withNodes ? unitsOf(site) : [unitAt(site, node)], job);
        const stored = await store.save(backup).catch(problemOf);
        const read = backup.units.filter(({ missing }) => !missing);
        const settings = read.flatMap((unit) => Object.values(unit.settings)).filter(({ values }) => values).length;
        const data: BackupSummary = { units: read.length, settings, gaps: gapsIn(backup) };
        const message = [
          `${counted(settings, 'setting')} of ${counted(read.length, 'unit')} ${typeof stored === 'string' ? 'backed up' : 'read'}.`,
          ...data.gaps,
        ];
        if (typeof stored === 'string') return { message: message.join(' '), files: [files.offer(stored)], data };
        const file = files.offerBytes(fileNameOf(backup), Buffer.from(formatBackup(backup)));
        const unstored = `Only the copy that you save will be kept. ${describeProblem(stored)}`;
        return { message: [...message, unstored].join(' '), files: [file], data };
      }),
    ),

    handle(api.compare, async ({ connection, node, backup }) => {
      const named = await load(backup);
      return start(connection, { title: 'Compare' }, async (equipment, job) => {
        const data = await compareWithDevice(equipment, named, job, node);
        return { message: `${counted(data.differences.length, 'difference')}.`, data };
      });
    }),

    handle(api.compareBackups, async ({ before, after }) => compareBackups(await load(before), await load(after))),

    handle(api.planRestore, async ({ connection, backup, ...options }) => {
      const named = await load(backup);
      return start(connection, { title: 'Plan the restore' }, async (equipment, job) => {
        const { plan } = await planRestore(equipment, named, job, options);
        return { message: `${counted(plan.changes.length, 'setting')} to write.`, data: plan };
      });
    }),

    handle(api.restore, async ({ connection, backup, reviewed, alwaysAsk, ...options }) => {
      const named = await load(backup);
      return start(connection, { title: 'Restore' }, async (equipment, job) => {
        const restoration = await planRestore(equipment, named, job, options);
        const { plan } = restoration;
        if (!reviewed) for (const line of describePlan(plan)) job.print(line);
        const path = await restore(equipment, restoration, store, job, { reviewed, alwaysAsk });
        const data: Restored = { ...plan, backup: path ?? null };
        return { ...resultOf(equipment, plan), data };
      });
    }),
  ];
};

export default routes;
