import { anyOf, at, bare, caution, flag, num, pick, str, urc } from '../../at';
import { ensemble, NETWORK_MS, numberType, phoneNumber, stored, yesNo } from './common';

/** S7, the wait for a connection, goes up to 255 s. */
const DIALLING_MS = 260_000;
const CHARGED = 'Places a call, which may be charged.';
const dialling = { consequence: CHARGED, timeoutMs: DIALLING_MS, abortable: true };

const dialled = bare('number', 'Number', {
  pattern: '(?:[0-9*#+A-DWTP!@]+|>(?:ME|SM|LD)?\\d+|>"[^"]+"|L)[Ii]?[Gg]?',
  expects: 'a number, a stored one (>SM3, >"Klaus/M") or L to redial',
  help: 'End with I to hide your own number or i to show it, and G or g to use a closed user group or not.',
});

const callId = num('id', 'Call');
const direction = pick('direction', 'Direction', { 0: 'Outgoing', 1: 'Incoming' });
const callKind = pick('mode', 'Kind', { 0: 'Voice', 1: 'Data', 2: 'Fax', 9: 'Unknown' });

const callEvent = [
  callId,
  pick('state', 'State', {
    0: 'Idle',
    1: 'Calling',
    2: 'Connecting',
    3: 'Active',
    4: 'On hold',
    5: 'Waiting',
    6: 'Ringing',
    7: 'Busy',
  }),
  pick('kind', 'Kind', { 1: 'Voice', 2: 'Data', 4: 'Fax', 128: 'Voice, line 2' }),
  pick('endedBy', 'Ended by', {
    8: 'Call control',
    68: 'Mobility management',
    69: 'The phone',
    122: 'Radio resources',
  }),
  num('cause', 'Cause (GSM 04.08)', { special: [{ value: '16', label: 'Normal clearing' }] }),
  phoneNumber,
  numberType,
];

export const BEARERS = {
  ASYNC: 'Asynchronous, transparent',
  SYNC: 'Synchronous, transparent',
  'REL ASYNC': 'Asynchronous, error-corrected',
  'REL SYNC': 'Synchronous, error-corrected',
};

export const calls = [
  ...ensemble('C3', 'Calls', [
    at('D', {
      summary: 'Dial a voice, data or packet call',
      keywords: ['call', 'ppp', 'gprs'],
      notes: 'A data call to *99***1# starts PPP on context 1, and one to *98*1# starts IP on it.',
      set: [
        { label: 'Voice call', params: [dialled], tail: ';', ...dialling },
        { label: 'Data call', params: [dialled], ...dialling },
      ],
    }),
    stored(
      '+CVHU',
      'What hangs up a voice call',
      [pick('mode', 'Hang up by', { 0: 'ATH only', 1: 'Neither ATH nor DTR', 2: 'ATH, and DTR as &D says' })],
      { cautions: [caution('ATH no longer ends a voice call, which may go on being charged.', { mode: anyOf(1) })] },
    ),
    stored('*CPI', 'Report the steps of setting up a call', [
      pick('reporting', 'Report', { 0: 'Off', 1: 'Short', 2: 'With direction and number' }),
    ]),
    urc('*CPI', 'A step in setting up or ending a call', [
      callId,
      pick('step', 'Step', { 0: 'Setup', 1: 'Disconnect', 2: 'Alert', 3: 'Proceeding', 6: 'Connected' }),
      yesNo('tones', 'In-band tones'),
      yesNo('trafficChannel', 'Traffic channel assigned'),
      direction,
      callKind,
      phoneNumber,
      numberType,
    ]),
  ]),
  ...ensemble('S2', 'Calls', [
    at('+VTS', {
      summary: 'Send DTMF tones in a voice call',
      keywords: ['touch tone', 'keypad'],
      timeoutMs: NETWORK_MS,
      set: [
        str('tones', 'Tones', {
          pattern: '[0-9#*A-D](?:,[0-9#*A-D])*',
          expects: '0-9, #, * or A-D, between commas',
          secret: true,
        }),
      ],
      cautions: [caution('The far end hears the tones, and may act on them.')],
    }),
    urc('+CRING', 'A call of this kind is coming in', [
      pick('kind', 'Kind', {
        ...BEARERS,
        FAX: 'Fax',
        VOICE: 'Voice',
        'ALT VOICE/FAX': 'Voice and fax by turns, voice first',
        'ALT FAX/VOICE': 'Voice and fax by turns, fax first',
      }),
    ]),
  ]),
  ...ensemble('S9', 'Calls', [
    at('*ECAM', {
      summary: "Report each change in a call's state",
      keywords: ['monitor', 'call log'],
      set: { params: [flag('reporting', 'Report')], reply: callEvent },
      read: true,
    }),
    urc('*ECAV', 'A call has changed state', callEvent),
    stored('+CMUT', 'Mute the microphone during a call', [flag('muted', 'Mute')]),
  ]),
];
