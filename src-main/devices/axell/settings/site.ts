import { compose } from '#shared/catalog/lines';
import { param, text } from '#shared/catalog/values';
import type { Asker } from './asker';
import { formOf, type Place, phrase, phraseType, plain, type Spec, type Topic } from './spec';

const place = (group: string, screen = 'site'): Place => ({ screen, group });

const tag = plain('TAG', 'Tag', place('Identity'), {
  params: [param('tag', 'Tag', phraseType(30), { optional: true })],
  restore: 'on-request',
  read: async (ask) => ({ tag: await ask.text('TAG') }),
  lines(values, _before, group) {
    const line = `SET TAG ${phrase(values.tag)}`;
    return group.LTG?.locked === '1' ? ['SET LTG 0', line, 'SET LTG 1'] : [line];
  },
});

const DIRECTIONS = { ATD: 'Downlink', ATU: 'Uplink' } as const;

/** One value for a repeater, and one for each rack of a master. Other layouts are the model's own, and unknown here. */
async function attenuation(ask: Asker, name: keyof typeof DIRECTIONS, isMaster: boolean): Promise<Spec[]> {
  const levels = (await ask.ifFitted(name))?.attenuationDb ?? [];
  if (isMaster ? levels.length !== 4 : levels.length !== 1) return [];
  const form = formOf(name, 'set', isMaster ? 0 : 1);
  return levels.flatMap((level, at): Spec | [] =>
    level === null
      ? []
      : {
          id: isMaster ? `${name} ${at + 1}` : name,
          ...place('Attenuation'),
          label: isMaster ? `${DIRECTIONS[name]}, rack ${at + 1}` : DIRECTIONS[name],
          params: form.params.slice(-1),
          restore: 'always',
          consequence: form.consequence,
          read: async (now) => ({ attenuationDb: String((await now.data(name)).attenuationDb[at] ?? '') }),
          lines: (values) => [compose(form, { ...values, rack: String(at + 1) })],
          // Gain is taken away before any is added.
          rank: (values, before) => (Number(values.attenuationDb) > Number(before?.attenuationDb) ? 0 : 1),
        },
  );
}

/** A list that is kept for comparing. Its screen changes it through actions, and a restore leaves it alone. */
function listed(id: string, label: string, at: Place, read: (ask: Asker) => Promise<string[]>): Spec {
  return {
    id,
    ...at,
    label,
    params: [param('list', label, text(), { optional: true })],
    restore: 'never',
    backupOnly: true,
    read: async (ask) => ({ list: (await read(ask)).join(', ') }),
    lines: () => [],
  };
}

const accounts = listed('accounts', 'Accounts', place('Accounts', 'users'), async (ask) => {
  const found: string[] = [];
  for (let number = 1; number <= ((await ask.data('UAC')).count ?? 0); number++) {
    found.push(await ask.text('UAI', number));
  }
  return found;
});

const nodeList = listed('nodes', 'Node list', place('Node list', 'nodes'), async (ask) => {
  const found: string[] = [];
  for (let number = 1; number < ((await ask.data('NON')).count ?? 0); number++) {
    const { item } = await ask.data('NIN', number);
    // What follows the last quoted version is where the node is fed from.
    if (item) found.push(item.serial + (await ask.text('NIN', number)).replace(/^.*"/, ''));
  }
  return found;
});

export const site: Topic = async (ask) => {
  const isMaster = (await ask.ifFitted('SNI'))?.role === 'master';
  const hasGps = (await ask.ifFitted('GPS SUPPORT'))?.supported;
  const mute = (await ask.ifFitted('RMM'))?.mute;
  const detection = place('Detection', 'nodes');
  const ofMaster = [
    plain('NODE DETECT', 'Look for nodes', detection),
    plain('NODE AUTOADD', 'Add by itself', detection),
    nodeList,
  ];
  // Mute says what the person on site is doing now, so a restore must not undo it.
  const muting = plain('RMM', 'RF mute', place('RF'), {
    restore: 'never',
    rank: (values) => (values.mute === '1' ? -2 : 2),
  });
  return [
    plain('LMT', 'Idle logout', place('Sessions', 'users')),
    accounts,
    ...(isMaster ? ofMaster : []),
    tag,
    plain('LTG', 'Tag lock', place('Identity'), { rank: ({ locked }) => (locked === '1' ? 0 : -1) }),
    plain('RID', 'Repeater ID', place('Identity'), { restore: 'never' }),
    ...(hasGps ? [plain('GPS CONFIG', 'Position in reports', place('GPS'))] : []),
    ...(mute === '0' || mute === '1' ? [muting] : []),
    ...(await attenuation(ask, 'ATD', isMaster)),
    ...(await attenuation(ask, 'ATU', isMaster)),
  ];
};
