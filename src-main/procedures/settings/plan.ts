import { cautionOf } from '#shared/catalog/cautions';
import { redactLine } from '#shared/catalog/secrets';
import type { Param, Values } from '#shared/catalog/types';
import { checkValue } from '#shared/catalog/values';
import type { Edit, Omission, Plan, PlannedChange, Setting, SettingValues } from '#shared/model/settings';
import { badInput, Fault } from '#shared/problem';
import { nameOfUnit } from '../../records/backup-store';
import { type Equipment, readUnit, type UnitState, unitAt, valuesIn } from './equipment';
import type { SettingsDriver } from './settings-driver';
import { fieldChange, fullLabel, isSame } from './words';

/** One setting to be written. It holds secrets, so only `shown` leaves the main process. */
export interface Step {
  node: string | undefined;
  setting: Setting;
  before: Values | undefined;
  values: Values;
  changed: Param[];
  lines: string[];
  /** Its place in the safe order. */
  rank: number;
  shown: PlannedChange;
}

type Draft = Pick<Step, 'setting' | 'before' | 'values' | 'changed'>;

/** Throws bad input, in words that follow the setting's name. Undefined where nothing changes. */
function draftOf(setting: Setting, edit: Values, before: Values | undefined): Draft | undefined {
  const { params } = setting;
  const stranger = Object.keys(edit).find((name) => params.every((param) => param.name !== name));
  if (stranger !== undefined) throw badInput(`It has no value called "${stranger}".`);
  const values = { ...before, ...edit };
  const changed = params.filter(
    (param) => param.name in edit && !isSame(param, edit[param.name], before?.[param.name]),
  );
  if (changed.length === 0) return undefined;
  // What the device already holds is not ours to judge.
  for (const param of before ? changed : params) {
    const refusal = checkValue(param, values[param.name] ?? '');
    if (refusal) throw badInput(refusal);
  }
  return { setting, before, values, changed };
}

/** The rules that `edits` would break. One that was broken already counts only where it is edited. */
export function conflictsOf(driver: SettingsDriver, now: SettingValues, edits: SettingValues): Record<string, string> {
  const after = { ...now };
  for (const [id, values] of Object.entries(edits)) after[id] = { ...now[id], ...values };
  const standing = driver.conflicts?.(now) ?? {};
  const broken = Object.entries(driver.conflicts?.(after) ?? {});
  return Object.fromEntries(broken.filter(([id]) => id in edits || !(id in standing)));
}

/** The steps that take one unit to `edits`, in a safe order. Refuses all of them if any is wrong. */
export function stepsFor(equipment: Equipment, { unit, settings, readings }: UnitState, edits: SettingValues): Step[] {
  const { settings: driver, catalog } = equipment;
  const now = valuesIn(readings);
  const where = unit.node === null ? '' : ` on ${nameOfUnit(unit)}`;
  const naming = <T>(setting: Setting, work: () => T): T => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      throw new Fault({ ...error.problem, message: `${fullLabel(setting)}${where}: ${error.message}` });
    }
  };

  const drafts = settings.flatMap((setting) => {
    const edit = edits[setting.id];
    const reading = readings[setting.id];
    return naming(setting, () => {
      if (edit && reading && 'problem' in reading) throw new Fault(reading.problem);
      return (edit && draftOf(setting, edit, now[setting.id])) ?? [];
    });
  });
  const conflicts = conflictsOf(driver, now, Object.fromEntries(drafts.map((it) => [it.setting.id, it.values])));
  const blamed = settings.find(({ id }) => id in conflicts);
  if (blamed) throw badInput(`${fullLabel(blamed)}${where}: ${conflicts[blamed.id]}`);

  const rankOf = ({ setting, values, before }: Draft): number => driver.rank?.(setting.id, values, before) ?? 0;
  const cuts = ({ setting }: Draft): number => Number(setting.cutsLink ?? false);
  drafts.sort((one, other) => cuts(one) - cuts(other) || rankOf(one) - rankOf(other));

  return drafts.map((draft) =>
    naming(draft.setting, (): Step => {
      const { setting, values, before, changed } = draft;
      const lines = driver.lines(setting.id, values, before, now);
      if (lines.length === 0) throw badInput('The device has no command for this change.');
      if (lines.some((line) => /[^ -~\xa0-\xff]/.test(line))) {
        throw badInput('It holds a character that the device cannot take.', 'Use plain quotes, dashes and letters.');
      }
      now[setting.id] = values;
      const caution = [...new Set(lines.flatMap((line) => cautionOf(catalog, line) ?? []))].join(' ');
      const shown: PlannedChange = {
        unit: nameOfUnit(unit),
        id: setting.id,
        label: fullLabel(setting),
        fields: changed.map((param) => fieldChange(param, before, values)),
        lines: lines.map((line) => redactLine(catalog, line)),
        ...(setting.consequence && { consequence: setting.consequence }),
        ...(caution && { caution }),
      };
      return { ...draft, node: unit.node ?? undefined, lines, rank: rankOf(draft), shown };
    }),
  );
}

/** Nodes are reached through the device on the cable, so it comes after them. */
export function nodesFirst(steps: Step[]): Step[] {
  return steps.toSorted((one, other) => Number(one.node === undefined) - Number(other.node === undefined));
}

/** Reads how the edited settings and their neighbours stand now, and plans from there. Writes nothing. */
export async function planEdits(equipment: Equipment, edits: readonly Edit[]): Promise<Step[]> {
  const steps: Step[] = [];
  for (const node of new Set(edits.map((edit) => edit.node))) {
    const own: SettingValues = {};
    for (const { id, values } of edits.filter((edit) => edit.node === node)) own[id] = { ...own[id], ...values };
    const state = await readUnit(equipment, unitAt(equipment.site, node), (all) => {
      const edited = all.filter(({ id }) => id in own);
      return all.filter(({ screen, group }) => edited.some((one) => one.screen === screen && one.group === group));
    });
    const lacking = Object.keys(own).find((id) => state.settings.every((setting) => setting.id !== id));
    if (lacking) throw badInput(`${nameOfUnit(state.unit)} has no setting called ${lacking}.`, 'Discard that change.');
    steps.push(...stepsFor(equipment, state, own));
  }
  return nodesFirst(steps);
}

function undoOf({ node, setting, before }: Step): Edit[] {
  const kept = setting.params.filter(({ name, secret }) => !secret && before?.[name] !== undefined);
  const values = Object.fromEntries(kept.map(({ name }) => [name, before?.[name] ?? '']));
  return kept.length > 0 ? [{ node, id: setting.id, values }] : [];
}

export function planOf(steps: readonly Step[], omitted: Omission[] = []): Plan {
  return {
    changes: steps.map(({ shown }) => shown),
    omitted,
    undo: steps.flatMap(undoOf),
    awaits: [...new Set(steps.flatMap(({ setting }) => setting.awaits ?? []))],
  };
}
