// Sockets and HTTP profiles, and the test that uses them (chapters 10 and 11).
import type { Param, Values } from '#shared/catalog/types';
import { describeValue, toWire } from '#shared/catalog/values';
import { Emitter } from '#shared/emitter';
import type { Data } from '#shared/exchange';
import type { Fact, Table } from '#shared/model/site';
import type { Modem } from '../../cellular/modem';
import type { Part } from '../../cellular/part';
import { type ModemSetting, rowSettingsOf } from '../../cellular/settings';
import { httpSetup } from '../catalog/http';
import { socketState } from '../catalog/sockets';
import { connectionTestAction, testConnection } from '../connection-test';

const STATES = 'AT+SQNSS';
const SOCKETS = [1, 2, 3, 4, 5, 6];
const CHANGES_A_SOCKET = /^AT\+SQNS(?:D|H|A|L|LUDP|RECV)=$/;

function socketTable(sockets: Data[]): Table {
  return {
    id: 'sockets',
    panel: 'overview',
    title: 'Sockets',
    columns: [
      { id: 'socket', label: 'Socket', numeric: true },
      { id: 'state', label: 'State' },
      { id: 'localPort', label: 'Local port', numeric: true },
      { id: 'remote', label: 'Far end' },
    ],
    rows: sockets
      .filter(({ state }) => state !== 0)
      .map(({ socket, state, localPort, remoteAddress, remotePort }) => ({
        id: String(socket),
        cells: {
          socket: Number(socket),
          state: state === null ? null : describeValue(socketState.type, String(state)),
          localPort: typeof localPort === 'number' ? localPort : null,
          remote: remoteAddress ? `${remoteAddress}, port ${remotePort}` : '',
        },
      })),
    empty: 'All six are closed.',
  };
}

/** A value that is left out stays as it was. That suits a password; a name that was cleared must be written empty. */
function profileLine(profile: number, values: Values): string {
  const wireOf = (param: Param): string => {
    const value = values[param.name] ?? '';
    if (value !== '') return toWire(param, value);
    return param.quoted && !param.secret ? '""' : '';
  };
  return `AT+SQNHTTPCFG=${profile},${httpSetup.map(wireOf).join()}`;
}

function settings(modem: Modem): ModemSetting[] {
  const sockets = { screen: 'sockets', label: 'Socket' };
  return [
    ...rowSettingsOf(modem, 'AT+SQNSCFG', SOCKETS, { id: 'socket', ...sockets, group: 'Connections' }),
    ...rowSettingsOf(modem, 'AT+SQNSCFGEXT', SOCKETS, { id: 'socketFormat', ...sockets, group: 'Data formats' }),
    ...[0, 1, 2].flatMap((profile) =>
      rowSettingsOf(modem, 'AT+SQNHTTPCFG', [profile], {
        id: 'http',
        screen: 'http',
        group: `Profile ${profile}`,
        row: false,
        label: 'HTTP profile',
        lines: (values) => [profileLine(profile, values)],
      }),
    ),
  ];
}

export function internetPart(modem: Modem): Part {
  const httpAnswers = new Emitter<Data>();
  let verdicts: Fact[] = [];
  const show = (facts: Fact[]): void => {
    verdicts = facts;
  };
  return {
    polls: [
      {
        name: 'sockets',
        panels: ['overview'],
        everyMs: 20_000,
        run: async (wire) => void (await modem.read(wire, STATES)),
      },
      // So that the engine knows where data that the person types to a socket ends.
      { name: 'socket formats', panels: [], run: async (wire) => void (await modem.read(wire, 'AT+SQNSCFGEXT?')) },
    ],
    view: () => ({
      facts: [{ id: 'connectionTest', panel: 'overview', title: 'Last connection test', facts: verdicts }],
      tables: modem.answer(STATES)?.data ? [socketTable(modem.records(STATES, 'sockets'))] : [],
      actions: [connectionTestAction],
    }),
    observe(answer) {
      if (answer.head === `${STATES}?`) modem.keep({ ...answer, head: STATES });
      if (CHANGES_A_SOCKET.test(answer.head)) modem.context.refresh('sockets');
    },
    observeReport({ name, data }) {
      if (name === '+SQNHTTPRING' && data) httpAnswers.emit(data);
      if (name === '+SQNSH' || name === '+SQNSLUDP') modem.context.refresh('sockets');
    },
    actions: { testConnection: (call) => testConnection(call, { httpAnswers, show }) },
    screens: [
      { id: 'sockets', title: 'Sockets' },
      { id: 'http', title: 'HTTP' },
    ],
    settings: settings(modem),
  };
}
