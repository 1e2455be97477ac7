// Not in the manual, but on real LR5.1.1.0 modules, and their only source of SINR. The layout is from their output.
import { at, bare, custom, num, pick, readValues, topic } from '../../at';
import { measured } from '../../cellular/catalog/signal';

/** By the tag that leads each value: `RSRP:-90.00`. */
const VALUES = Object.entries({
  Cc: bare('country', 'Country code'),
  Nc: bare('network', 'Network code'),
  RSRP: measured.rsrp,
  CINR: measured.snr,
  RSRQ: measured.rsrq,
  TAC: num('area', 'Area'),
  Id: num('cell', 'Physical cell'),
  EARFCN: num('earfcn', 'Channel'),
  PWR: measured.rssi,
});
const slots = VALUES.map(([, slot]) => slot);

const servingCell = custom([bare('operator', 'Operator'), ...slots], ({ bodies: [body = ''], charset }) => {
  // A level that was not measured is -1. One that was has decimals, and a SINR may well be -1.00.
  const values = VALUES.map(([tag]) => new RegExp(`(?:^| )${tag}:(?!-1(?: |$))(\\S+)`).exec(body)?.[1] ?? '');
  return { operator: /^(.+?) Cc:/.exec(body)?.[1] ?? null, ...readValues(slots, values, charset) };
});

export const monitor = topic('Signal', [
  at('+SQNMONI', {
    summary: 'Levels of the serving cell, with its SINR',
    keywords: ['snr', 'cinr', 'noise', 'monitor'],
    notes: 'The manual does not list it, so a module may refuse it.',
    set: {
      params: [
        pick(
          'cells',
          'Show',
          { 9: 'The serving cell with SINR', 0: 'The serving cell', 7: 'The serving cell, then its neighbours' },
          { initial: '9' },
        ),
      ],
      reply: servingCell,
      risk: 'read',
    },
    test: false,
  }),
]);
