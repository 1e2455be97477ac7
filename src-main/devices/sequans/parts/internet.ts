// Sockets and HTTP profiles, and the test that uses them (chapters 10 and 11).
import type { Param, Values } from '#shared/catalog/types';
import { describeValue, toWire } from '#shared/catalog/values';
import { Emitter } from '#shared/emitter';
import type { Fact, Table } from '#shared/model/site';
import type { AnswerOf } from '../../at/queries';
import { answerIn, type Modem, type ModemPart, writesTo } from '../../cellular/modem';
import { rowSettingFor, whereFitted } from '../../cellular/settings';
import type { SettingEntry } from '../../kit/settings';
import { httpSetup } from '../catalog/http';
import { socketState } from '../catalog/sockets';
import { ask, heard, line } from '../commands';
import { connectionTestAction, type HttpAnswer, PROFILES, SET_UP, STATES, testConnection } from '../connection-test';

const FORMATS = ask('AT+SQNSCFGEXT?');
const SOCKETS = [1, 2, 3, 4, 5, 6];
const CHANGE_A_SOCKET = ['D', 'H', 'A', 'L', 'LUDP', 'RECV'].map((end) => ({ name: `AT+SQNS${end}` }));

function socketTable({ sockets }: AnswerOf<typeof STATES>): Table {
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
          socket,
          state: state === null ? null : describeValue(socketState.type, String(state)),
          localPort,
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
  return [line('AT+SQNHTTPCFG=', { profile }), ...httpSetup.map(wireOf)].join();
}

function settings(modem: Modem): SettingEntry[][] {
  const row = (id: string, group: string, socket: number) => ({
    id,
    screen: 'sockets',
    group,
    label: `Socket ${socket}`,
  });
  return [
    ...SOCKETS.map((socket) => rowSettingFor(modem, SET_UP, socket, row('socket', 'Connections', socket))),
    ...SOCKETS.map((socket) => rowSettingFor(modem, FORMATS, socket, row('socketFormat', 'Data formats', socket))),
    ...[0, 1, 2].map((profile) =>
      rowSettingFor(modem, PROFILES, profile, {
        id: 'http',
        screen: 'http',
        group: `Profile ${profile}`,
        row: false,
        label: `HTTP profile ${profile}`,
        lines: (values) => [profileLine(profile, values)],
      }),
    ),
  ];
}

export function internetPart(modem: Modem): ModemPart {
  const httpAnswers = new Emitter<HttpAnswer>();
  let states: AnswerOf<typeof STATES> | undefined;
  let verdicts: Fact[] = [];
  const show = (facts: Fact[]): void => {
    verdicts = facts;
    modem.redraw();
  };
  return {
    polls: [
      { name: 'sockets', panels: ['overview'], everyMs: 20_000, run: modem.reads(STATES) },
      // So that the engine knows where data that the person types to a socket ends.
      { name: 'socket formats', panels: [], run: modem.reads(FORMATS) },
    ],
    view: () => ({
      facts: [{ id: 'connectionTest', panel: 'overview', title: 'Last connection test', facts: verdicts }],
      tables: states ? [socketTable(states)] : [],
      actions: [connectionTestAction],
    }),
    observe(observation) {
      if (observation.name === STATES.name && observation.verb === 'read') states = answerIn(STATES, observation);
      if (writesTo(observation, ...CHANGE_A_SOCKET)) modem.context.refresh('sockets');
    },
    observeReport(report) {
      const answer = heard('+SQNHTTPRING', report);
      if (answer) httpAnswers.emit(answer);
      if (heard('+SQNSH', report) || heard('+SQNSLUDP', report)) modem.context.refresh('sockets');
    },
    actions: { testConnection: (call) => testConnection(call, { httpAnswers, show }) },
    screens: [
      { id: 'sockets', title: 'Sockets' },
      { id: 'http', title: 'HTTP' },
    ],
    settings: whereFitted(modem, ...settings(modem)),
  };
}
