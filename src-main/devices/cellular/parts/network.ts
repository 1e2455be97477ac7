// Registration, the operator, the serving cell, and the scan for other networks.
import type { JobResult } from '#shared/model/job';
import type { Action, Fact, SiteNode, Table } from '#shared/model/site';
import { badInput, fault } from '#shared/problem';
import type { Wire } from '../../../session/wire';
import { reportNameOf } from '../../at/book';
import type { AnswerOf } from '../../at/queries';
import type { ActionCall } from '../../device';
import { readBack, verified } from '../../kit/outcomes';
import type { View } from '../../kit/part';
import { AVAILABILITY } from '../catalog/network';
import { REGISTRATION } from '../catalog/registration';
import { ACCESS } from '../catalog/values';
import type { Condition } from '../conditions';
import { ask, type Modem, type ModemPart, writesTo } from '../modem';
import {
  isDenied,
  isPinned,
  isRegistered,
  isRoaming,
  isUnderstood,
  LTE,
  mostTelling,
  OPERATOR,
  REGISTERS,
  type Register,
  registersOf,
  registrationTrouble,
} from '../registers';
import { settingFor, whereFitted } from '../settings';
import { writeLines } from '../spelling';
import { isRadioOff, RADIO } from './equipment';
import { levelFacts } from './signal';
import { simStateOf } from './sim';

export const POWER_SAVING = ask('AT+CPSMS?');
const SCAN = ask('AT+COPS=?');
const LAST_FAILURE = ask('AT+CEER');
type Network = AnswerOf<typeof SCAN>['networks'][number];

const [AUTOMATIC, MANUAL, MANUAL_FIRST] = [0, 1, 4];
const BY_CODE = 2;
const EC_GSM = 8;
const LEAVES = 'The modem leaves its network, and stays off if the new one refuses it.';

const OFFERS: Action[] = [
  {
    id: 'scan',
    panel: 'nodes',
    label: 'Scan for networks',
    risk: 'read',
    caution: 'A scan can take minutes, and some modems carry no data meanwhile.',
  },
  {
    id: 'useNetwork',
    panel: 'nodes',
    label: 'Use',
    on: { table: 'networks' },
    risk: 'disruptive',
    consequence: `${LEAVES} It keeps this choice.`,
  },
];
const ANY_NETWORK: Action = {
  id: 'anyNetwork',
  panel: 'nodes',
  label: 'Choose automatically',
  risk: 'disruptive',
  consequence: LEAVES,
};

const inHex = (number: number): string => number.toString(16).toUpperCase();
const networkId = ({ numeric, act }: Network): string => `${numeric}/${act ?? ''}`;

export function networkPart(modem: Modem): ModemPart {
  const { replies } = modem;
  const networks = (): Network[] => [
    ...new Map(replies.value(SCAN)?.networks.map((found) => [networkId(found), found])).values(),
  ];

  async function read(wire: Wire): Promise<void> {
    await modem.reads(...REGISTERS, OPERATOR)(wire);
    const telling = mostTelling(registersOf(modem));
    if (telling && isDenied(telling)) await modem.read(wire, LAST_FAILURE);
  }

  /** EC-GSM-IoT has no LTE core (27.007, 10.1.22). Telit and u-blox give its code to LTE-M. */
  function technologyOf(act: number | null): string | null {
    const onLte = registersOf(modem).some((register) => register.query === LTE && isRegistered(register));
    return act === EC_GSM && onLte ? 'LTE-M' : (ACCESS[act ?? -1] ?? null);
  }

  function technology({ query, act }: Register): Fact[] {
    const options = { id: 'technology', words: (code: number) => technologyOf(code) ?? String(code) };
    const facts = act === null ? modem.fact(OPERATOR, 'act', options) : modem.fact(query, 'act', options);
    return facts.filter(({ text }) => text);
  }

  function place({ query }: Register): Fact[] {
    const words = (value: number): string => `${value} (hex ${inHex(value)})`;
    return [...modem.fact(query, 'area', { words }), ...modem.fact(query, 'cell', { words })].filter(
      ({ text }) => text,
    );
  }

  function servingCell(serving: Register): SiteNode {
    return {
      id: serving.cell === null ? 'serving' : inHex(serving.cell),
      name: replies.value(OPERATOR)?.operator || null,
      model: technology(serving)[0]?.text ?? null,
      state: 'ok',
      role: 'Serving cell',
      facts: levelFacts(modem),
      details: place(serving),
    };
  }

  function conditions(): Condition[] {
    // Without a card or a radio, that is the alarm, and this only follows from it.
    if (isRadioOff(modem) || !['ready', 'mute', undefined].includes(simStateOf(modem))) return [];
    const registers = registersOf(modem);
    const pinned = isPinned(replies.value(OPERATOR)?.mode);
    const trouble = registrationTrouble(registers, { pinned, reason: replies.value(LAST_FAILURE)?.text });
    return trouble ? [{ ...trouble, raw: registers.map(({ query }) => replies.get(query)?.raw).join('\n') }] : [];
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
          name: found.name || found.shortName || null,
          code: found.numeric,
          technology: technologyOf(found.act),
          state: AVAILABILITY[found.stat ?? 0] ?? null,
        },
        ...(found.stat === 2 && { tone: 'good' }),
      })),
      empty: replies.value(SCAN) ? 'The scan found no network.' : 'Scan to see which networks can be heard here.',
    };
  }

  function view(): View {
    const registers = registersOf(modem);
    const telling = mostTelling(registers);
    const serving = mostTelling(registers.filter(isRegistered));
    const tone = !telling || !isRegistered(telling) ? 'bad' : isRoaming(telling) ? 'warning' : 'good';
    const facts = [
      ...modem.fact(telling?.query ?? REGISTERS.findLast((query) => replies.get(query)) ?? LTE, 'stat', {
        id: 'registration',
        label: 'Registration',
        ...(telling && isUnderstood(telling) && { tone }),
      }),
      ...(serving ? [...modem.fact(OPERATOR, 'operator'), ...technology(serving), ...place(serving)] : []),
      ...modem.fact(OPERATOR, 'mode', { id: 'selection' }),
    ];
    const actions = isPinned(replies.value(OPERATOR)?.mode) ? [...OFFERS, ANY_NETWORK] : OFFERS;
    return {
      facts: [{ id: 'network', panel: 'overview', title: 'Network', facts }],
      nodes: serving ? [servingCell(serving)] : [],
      ...(modem.lists(SCAN) && { tables: [scanTable()], actions }),
    };
  }

  async function useNetwork(call: ActionCall): Promise<JobResult> {
    const found = networks().find((each) => networkId(each) === call.subject);
    if (!found?.numeric) throw badInput('That network is not in the last scan.', 'Scan again.');
    const { numeric, name, shortName, act } = found;
    const choice = { mode: MANUAL, format: BY_CODE, operator: numeric, act: act ?? '' };
    call.job.step(`Registering on ${name || numeric}`);
    await writeLines(modem, call.wire, modem.line('AT+COPS=', choice));
    const chosen = await readBack(call, OPERATOR, {
      shows: ({ mode, ...rest }) => mode === MANUAL && [numeric, name, shortName].includes(rest.operator),
      done: '',
      undone: `The modem accepted the choice, but is not on ${name || numeric}.`,
      withinMs: 10_000,
    });
    await read(call.wire);
    const telling = mostTelling(registersOf(modem));
    const state = REGISTRATION[telling?.stat ?? -1] ?? 'The modem has taken the choice.';
    if (telling && isDenied(telling)) throw fault('not-taken', `${state}.`, 'Choose another, or automatically.');
    return chosen.outcome === 'verified' ? verified(state) : chosen;
  }

  const on = (group: string) => ({ screen: 'network', group });
  return {
    polls: [{ name: 'network', panels: ['overview', 'alarms', 'nodes'], everyMs: 10_000, run: read }],
    view,
    conditions,
    observe(observation) {
      if (writesTo(observation, OPERATOR, RADIO)) modem.context.refresh('network');
    },
    observeReport(report) {
      const query = REGISTERS.find(({ name }) => name === `AT${reportNameOf(report.line)}`);
      if (!query || !report.data) return;
      const changed = report.data.stat !== replies.value(query)?.stat;
      modem.keepAs(query, report);
      if (changed) for (const poll of ['network', 'contexts']) modem.context.refresh(poll);
    },
    actions: {
      async scan({ wire, job }) {
        job.step('Listening for networks');
        await wire.ask(SCAN.line, { signal: job.signal });
        const { length } = networks();
        return verified(length === 1 ? '1 network was found.' : `${length} networks were found.`);
      },
      useNetwork,
      async anyNetwork(call) {
        call.job.step('Looking for a network');
        await call.wire.ask(modem.line('AT+COPS=', { mode: AUTOMATIC }), { signal: call.job.signal });
        await read(call.wire);
        return readBack(call, OPERATOR, {
          shows: ({ mode }) => mode === AUTOMATIC,
          done: 'The modem now chooses its network.',
          undone: 'The modem accepted the command, but is still pinned to one network.',
        });
      },
    },
    screens: [{ id: 'network', title: 'Network' }],
    // What makes the modem attach again comes after the contexts that it attaches with. Sleep begins last, and ends first.
    settings: whereFitted(
      modem,
      settingFor(modem, ask('AT+CEMODE?'), { id: 'lteMode', ...on('Radio'), label: 'LTE attach', rank: () => 2 }),
      settingFor(modem, POWER_SAVING, {
        id: 'powerSaving',
        ...on('Power saving'),
        label: 'Power saving mode',
        only: ['mode', 'periodicUpdate', 'activeTime'],
        rank: ({ mode }) => (mode === '1' ? 4 : -2),
      }),
      settingFor(modem, OPERATOR, {
        id: 'operator',
        ...on('Operator'),
        label: 'Choice of operator',
        restore: 'on-request',
        only: ['mode', 'format', 'operator'],
        rank: () => 2,
        // Under automatic selection the operator is where the modem happens to be, and no setting.
        valuesIn: ({ mode, format, operator }) => {
          if (mode === null) return undefined;
          const chosen = (mode === MANUAL || mode === MANUAL_FIRST) && operator !== null;
          return { mode: String(mode), format: chosen ? String(format) : '', operator: chosen ? operator : '' };
        },
      }),
    ),
  };
}
