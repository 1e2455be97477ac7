import { choices } from '#shared/catalog/values';
import { at, flag, num, optional, pick, rows, str, urc } from '../../at';
import { ensemble, stored, supports, UINT32_MAX } from './common';

const reporting = flag('reporting', 'Report');
const level = (max: number) => num('level', 'Level', { min: 0, max });
const SOUNDS = { 1: 'Ring', 2: 'Call', 3: 'Media' };
const volume = [pick('sound', 'Volume', SOUNDS), level(15)];
const volumes = rows('volumes', 'Volumes', volume);

const ringer = [
  num('level', 'Ring volume', { min: 0, max: 8, special: choices({ 255: 'Increasing' }) }),
  ...optional(pick('line', 'For', { 1: 'Line 1', 2: 'Line 2', 4: 'Data' }, { help: 'All three share one volume.' })),
];

const audioLine = [
  pick('line', 'Audio line', { 0: 'Inactive', 1: 'Active' }),
  pick('audio', 'Playing', { 0: 'Nothing', 1: 'Speech', 2: 'Media' }),
];

/** The manual prints these answers without their star, so the prefix may still be on the first value. */
const starless = (wire: string): number | null => (/\d$/.test(wire) ? Number(wire.slice(-1)) : null);
const voiceControl = [
  pick('with', 'With', { 0: 'Car handsfree', 1: 'Portable handsfree', 2: 'Speakerphone' }, { read: starless }),
  flag('on', 'State'),
];
const media = pick('media', 'About', {
  1: 'Artist',
  2: 'Song',
  3: 'Frequency',
  4: 'RDS',
  5: 'Channel',
  255: 'Everything',
});
const mediaBits = num('subscriptions', 'Subscriptions', {
  min: 0,
  max: UINT32_MAX,
  help: `Add up: 1 artist, 2 song. ${UINT32_MAX} is everything.`,
});

export const sound = [
  ...ensemble('S9', 'Sound', [
    stored('+CSIL', 'Silent mode', [flag('silent', 'Silent mode')], { keywords: ['mute'] }),
    stored('+CRSL', 'Ring volume', ringer),
    stored('+CLVL', 'Earpiece volume in calls', [num('level', 'Call volume', { min: 0, max: 8 })]),
    at('+CRMP', {
      summary: 'Play or stop a ringtone',
      keywords: ['melody'],
      set: [
        pick('ringtone', 'Ringtone of', {
          0: 'None: stop',
          1: 'Line 1',
          2: 'Line 2',
          3: 'Fax',
          4: 'Data',
          5: 'The alarm',
        }),
        ...optional(level(8), pick('source', 'Chosen by', { 0: 'The manufacturer', 1: 'The user' })),
      ],
    }),
  ]),
  ...ensemble('S26', 'Sound', [
    stored('*EVAA', 'Answer calls by voice', voiceControl, {
      notes: 'Refused until the voice command has been recorded.',
      read: rows('uses', 'Voice answering', voiceControl),
    }),
    stored('*EMWS', 'Listen for the magic word that starts voice control', voiceControl, {
      read: rows('uses', 'Magic word', voiceControl),
    }),
  ]),
  ...ensemble('S35', 'Sound', [
    at('*SEVOL', {
      summary: 'Ring, call and media volumes',
      set: Object.entries(SOUNDS).map(([code, label]) => ({
        label: `${label} volume`,
        params: [pick('sound', 'Volume', { [code]: label }, { initial: code }), level(label === 'Media' ? 15 : 8)],
      })),
      read: volumes,
      test: { reply: rows('volumes', 'Volumes', [pick('sound', 'Volume', SOUNDS), str('levels', 'Levels')]) },
    }),
    at('*SEVOLIR', { summary: 'Report changes of volume', set: { params: [reporting], reply: volumes }, read: true }),
    urc('*SEVOLI', 'A volume has changed', volume),
    stored('*SESP', 'Speakerphone', [flag('speaker', 'Speakerphone')], { keywords: ['loudspeaker'] }),
    at('*SEAULS', {
      summary: 'Whether the audio line is ours, and what is playing',
      set: { params: [reporting], reply: [reporting, ...audioLine] },
      read: [reporting, ...audioLine],
    }),
    urc('*SEAULSI', 'The audio line or what is playing has changed', audioLine),
    at('*SEAVRC', {
      summary: 'Work the media player that is running',
      keywords: ['avrcp', 'music', 'remote control'],
      set: [
        pick('button', 'Button', {
          48: 'Next channel',
          49: 'Previous channel',
          64: 'Power',
          65: 'Louder',
          66: 'Quieter',
          67: 'Mute',
          68: 'Play',
          69: 'Stop',
          70: 'Pause',
          72: 'Rewind',
          73: 'Fast forward',
          75: 'Next track',
          76: 'Previous track',
        }),
        pick('action', 'Action', { 1: 'Release', 2: 'Press', 3: 'Press and release' }, { initial: '3' }),
      ],
    }),
    at('*SEAVRCIR', { summary: 'Report when the player starts, pauses or stops', set: [reporting] }),
    urc('*SEAVRCI', 'The player has changed state', [
      pick('state', 'Player', { 0: 'Stopped', 1: 'Playing', 2: 'Paused' }),
    ]),
    at('*SEMMIR', {
      summary: 'Report the artist, song or station that is playing',
      notes:
        'Version 1 is on the K550, K610, K790, K800, K810, W350, W380, W610, W710, W830, W850, W880, Z310, Z555, Z610 and Z710.',
      set: [
        { label: 'Version 2', params: [mediaBits] },
        { label: 'Version 1', params: [media, reporting] },
      ],
      read: [mediaBits],
      test: supports(str('supported', 'Supported')),
      readBack: false,
    }),
    urc('*SEMMII', 'What is playing has changed', [media, str('text', 'Text')]),
  ]),
];
