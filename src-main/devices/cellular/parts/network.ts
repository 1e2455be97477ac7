// Registration, the operator, the serving cell, and the scan for other networks.
import type { Data } from '#shared/exchange';
import type { Finding } from '#shared/model/finding';
import type { Action, Fact, SiteNode, Table } from '#shared/model/site';
import { badInput } from '#shared/problem';
import type { Wire } from '../../../session/wire';
import { AVAILABILITY } from '../catalog/network';
import { REGISTRATION, REJECT_CAUSES } from '../catalog/registration';
import { ACCESS } from '../catalog/values';
import type { Modem } from '../modem';
import type { Condition, Part, View } from '../part';
import { settingOf } from '../settings';
import { writeLines } from '../spelling';
import { isRadioOff } from './equipment';
import { levelFacts } from './signal';
import { simStateOf } from './sim';

const REGISTERS = ['AT+CEREG?', 'AT+C5GREG?', 'AT+CGREG?', 'AT+CREG?'];
const REGISTERED = [1, 5, 9, 10, 6, 7];
const ROAMING = [5, 7, 10];
const DENIED = 3;
/** Of the states of its registers, the one that best says how the modem is doing comes first. */
const TELLING = [...REGISTERED, DENIED, 8, 2, 0, 4];

/** The head of that register, once any has been read. */
function registerOf(modem: Modem): string | undefined {
  const rank = (head: string): number =>
    (TELLING.indexOf(modem.number(head, 'stat') ?? -1) + 1 || TELLING.length + 1) -
    (modem.number(head, 'cell') ? 0.5 : 0);
  const read = REGISTERS.filter((head) => modem.number(head, 'stat') !== null);
  return read.sort((a, b) => rank(a) - rank(b))[0] ?? REGISTERS.findLast((head) => modem.answer(head));
}

export function isRegistered(modem: Modem): boolean {
  return REGISTERS.some((head) => REGISTERED.includes(modem.number(head, 'stat') ?? -1));
}

const inHex = (number: number): string => number.toString(16).toUpperCase();
const networkId = ({ numeric, act }: Data): string => `${numeric}/${act ?? ''}`;
const LEAVES = 'The modem leaves its network, and stays off if the new one refuses it.';

export function networkPart(modem: Modem): Part {
  const networks = (): Data[] => [
    ...new Map(modem.records('AT+COPS=?', 'networks').map((found) => [networkId(found), found])).values(),
  ];
  const isManual = (): boolean => [1, 2].includes(modem.number('AT+COPS?', 'mode') ?? 0);

  async function read(wire: Wire): Promise<void> {
    for (const head of [...REGISTERS, 'AT+COPS?']) await modem.read(wire, head);
    if (modem.number(registerOf(modem) ?? '', 'stat') === DENIED) await modem.read(wire, 'AT+CEER');
  }

  function technology(register: string): Fact[] {
    const head = [register, 'AT+COPS?'].find((each) => modem.number(each, 'act') !== null);
    return head ? modem.fact(head, 'act', { id: 'technology' }) : [];
  }

  function place(register: string): Fact[] {
    return ['area', 'cell'].flatMap((key) => {
      const value = modem.number(register, key);
      return value === null ? [] : modem.fact(register, key, { text: `${value} (hex ${inHex(value)})` });
    });
  }

  function servingCell(register: string): SiteNode[] {
    if (!isRegistered(modem)) return [];
    const cell = modem.number(register, 'cell');
    const [access] = technology(register);
    return [
      {
        id: cell === null ? 'serving' : inHex(cell),
        name: modem.text('AT+COPS?', 'operator'),
        model: access?.text ?? null,
        state: 'ok',
        role: 'Serving cell',
        facts: levelFacts(modem),
        details: place(register),
      },
    ];
  }

  function conditions(register: string): Condition[] {
    const stat = modem.number(register, 'stat');
    // Without a card or a radio, that is the alarm, and this only follows from it.
    const explained = isRadioOff(modem) || !['ready', 'mute', undefined].includes(simStateOf(modem));
    if (stat === null || isRegistered(modem) || explained) return [];
    const said = { severity: 'major', raw: modem.answer(register)?.lines.join('\n') } as const;
    if (stat === DENIED) {
      const cause = REJECT_CAUSES[modem.number(register, 'cause') ?? -1] ?? modem.text('AT+CEER', 'text');
      const advice = 'Ask the operator whether the SIM is active, and allowed on this network.';
      return [
        {
          ...said,
          code: 'registration-denied',
          title: 'Registration denied',
          text: cause ?? 'The network gave no reason',
          advice,
        },
      ];
    }
    const advice = isManual()
      ? 'The operator is not chosen automatically. Change that in Nodes.'
      : 'Check the antenna, then scan for networks in Nodes.';
    return [
      {
        ...said,
        code: 'not-registered',
        title: 'Not on a network',
        text: REGISTRATION[stat] ?? `State ${stat}`,
        advice,
        panel: 'nodes',
      },
    ];
  }

  function scanTable(): Table {
    return {
      id: 'networks',
      panel: 'nodes',
      title: 'Networks',
      columns: [
        { id: 'name', label: 'Operator' },
        { id: 'code', label: 'Code' },
        { id: 'technology', label: 'Technology' },
        { id: 'state', label: 'State' },
      ],
      rows: networks().map((found) => ({
        id: networkId(found),
        cells: {
          name: String(found.name || found.shortName || '') || null,
          code: String(found.numeric),
          technology: ACCESS[Number(found.act ?? -1)] ?? null,
          state: AVAILABILITY[Number(found.stat ?? 0)] ?? null,
        },
        ...(found.stat === 2 && { tone: 'good' }),
      })),
      empty: modem.answer('AT+COPS=?')?.data
        ? 'The scan found no network.'
        : 'Scan to see which networks can be heard here.',
    };
  }

  function view(): View {
    const register = registerOf(modem) ?? '';
    const registered = isRegistered(modem);
    const roaming = ROAMING.includes(modem.number(register, 'stat') ?? -1);
    const known = modem.number(register, 'stat') !== null;
    const facts = [
      ...modem.fact(register, 'stat', {
        id: 'registration',
        label: 'Registration',
        ...(known && { tone: registered ? (roaming ? 'warning' : 'good') : 'bad' }),
      }),
      ...(registered ? [...modem.fact('AT+COPS?', 'operator'), ...technology(register), ...place(register)] : []),
      ...modem.fact('AT+COPS?', 'mode', { id: 'selection' }),
    ];
    const actions: Action[] = [
      {
        id: 'scan',
        panel: 'nodes',
        label: 'Scan for networks',
        risk: 'read',
        help: 'Can take minutes. Some modems carry no data meanwhile.',
      },
      {
        id: 'useNetwork',
        panel: 'nodes',
        label: 'Use',
        on: { table: 'networks' },
        risk: 'disruptive',
        consequence: `${LEAVES} It keeps this choice.`,
      },
      ...(isManual()
        ? [
            {
              id: 'anyNetwork',
              panel: 'nodes',
              label: 'Choose automatically',
              risk: 'disruptive',
              consequence: LEAVES,
            } as const,
          ]
        : []),
    ];
    return {
      facts: [{ id: 'network', panel: 'overview', title: 'Network', facts }],
      nodes: servingCell(register),
      conditions: conditions(register),
      ...(modem.lists('AT+COPS=?') && { tables: [scanTable()], actions }),
    };
  }

  const on = (group: string) => ({ screen: 'network', group });
  return {
    polls: [{ name: 'network', panels: ['overview', 'alarms', 'nodes'], everyMs: 10_000, run: read }],
    view,
    observe({ head, error }) {
      if (head === 'AT+COPS=' || (!error && head === 'AT+CFUN=')) modem.context.refresh('network');
    },
    observeReport({ name, line, data }) {
      const head = `AT${name}?`;
      if (!REGISTERS.includes(head) || !data) return;
      const changed = data.stat !== modem.number(head, 'stat');
      modem.keep({ head, args: [], lines: [line], data, error: null, origin: 'panel' });
      if (changed) for (const poll of ['network', 'contexts']) modem.context.refresh(poll);
    },
    actions: {
      async scan({ wire, job }) {
        job.step('Listening for networks');
        await wire.ask('AT+COPS=?', { signal: job.signal });
        const { length } = networks();
        return { message: length === 1 ? '1 network was found.' : `${length} networks were found.` };
      },
      async useNetwork({ wire, job, subject }) {
        const found = networks().find((each) => networkId(each) === subject);
        if (!found) throw badInput('That network is not in the last scan.', 'Scan again.');
        job.step(`Registering on ${found.name || found.numeric}`);
        await writeLines(modem, wire, `AT+COPS=1,2,"${found.numeric}"${found.act === null ? '' : `,${found.act}`}`);
        await read(wire);
        return { message: REGISTRATION[modem.number(registerOf(modem) ?? '', 'stat') ?? 4] };
      },
      async anyNetwork({ wire, job }) {
        job.step('Looking for a network');
        await wire.ask('AT+COPS=0', { signal: job.signal });
        await read(wire);
        return { message: 'The modem now chooses its network.' };
      },
    },
    screens: [{ id: 'network', title: 'Network' }],
    settings: [
      ...settingOf(modem, 'AT+CEMODE', { id: 'lteMode', ...on('Radio'), label: 'LTE attach' }),
      ...settingOf(modem, 'AT+CPSMS', {
        id: 'powerSaving',
        ...on('Power saving'),
        label: 'Power saving mode',
        only: ['mode', 'periodicUpdate', 'activeTime'],
      }),
      ...settingOf(modem, 'AT+COPS', {
        id: 'operator',
        ...on('Operator'),
        label: 'Choice of operator',
        restore: 'on-request',
        only: ['mode', 'format', 'operator'],
        // Under automatic selection the operator is where the modem happens to be, and no setting.
        valuesIn: ({ mode, format, operator }) => {
          const chosen = (mode === 1 || mode === 4) && operator !== null;
          return mode === null
            ? undefined
            : { mode: String(mode), format: chosen ? String(format) : '', operator: chosen ? String(operator) : '' };
        },
      }),
    ],
    async check(): Promise<Finding[]> {
      const register = registerOf(modem) ?? '';
      const stat = modem.number(register, 'stat');
      const evidence = modem.answer(register)?.lines ?? [];
      const findings: Finding[] = [];
      if (stat === null)
        findings.push({
          id: 'registration-unknown',
          severity: 'indeterminate',
          text: 'The modem does not say whether it is registered',
          evidence,
        });
      if (ROAMING.includes(stat ?? -1))
        findings.push({
          id: 'roaming',
          severity: 'warning',
          text: 'The modem is roaming',
          evidence,
          fix: { text: 'Check that the subscription is meant to.' },
        });
      if (isManual()) {
        const fix = { text: 'Choose automatically, unless it is pinned on purpose.', panel: 'nodes' };
        findings.push({
          id: 'manual-operator',
          severity: 'warning',
          text: 'The modem will not fall back to another network',
          evidence: modem.answer('AT+COPS?')?.lines ?? [],
          fix,
        });
      }
      return findings;
    },
  };
}
