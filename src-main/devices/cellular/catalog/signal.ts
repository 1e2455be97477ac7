// 27.007, 8.5 and 8.69. A level comes as a step on a scale, and is read as the lower bound of that step's interval.
import { splitValues } from '../../../protocols/at/syntax';
import { derived, num } from '../../at';
import { reshaped } from '../../at/shapes';

const dbm = <N extends string>(name: N, label: string) => num(name, label, { unit: 'dBm' });
const db = <N extends string>(name: N, label: string) => num(name, label, { unit: 'dB' });
/** Past its last step lie 99 and 255, which say that it was not measured. */
const step = <N extends string>(name: N, label: string, last: number) =>
  num(name, `${label} step`, { min: 0, max: last });
const errorRate = num('ber', 'Bit error class', { min: 0, max: 7 });

function level(step: number | null, lowest: number, size: number): number | null {
  return step !== null && Number.isInteger(step) ? lowest + step * size : null;
}

/** A level that a modem gives as such. Off the scales of 36.133, 9.1, with some room at the top, it is no measurement. */
export const measured = {
  rsrp: num('rsrpDbm', 'RSRP', { min: -156, max: -31, unit: 'dBm' }),
  rsrq: num('rsrqDb', 'RSRQ', { min: -34, max: 2.5, unit: 'dB' }),
  snr: num('snrDb', 'SINR', { min: -23.5, max: 40, unit: 'dB' }),
  rssi: num('rssiDbm', 'RSSI', { min: -156, max: 0, unit: 'dBm' }),
};

export const quality = derived([step('rssi', 'RSSI', 31), errorRate], [dbm('rssiDbm', 'RSSI')], ({ rssi }) => ({
  rssiDbm: level(rssi, -113, 2),
}));

const upToLte = [
  step('rxlev', 'RSSI', 63),
  errorRate,
  step('rscp', 'RSCP', 96),
  step('ecno', 'Ec/No', 49),
  step('rsrq', 'RSRQ', 34),
  step('rsrp', 'RSRP', 97),
];
const fiveG = [step('ssRsrq', '5G RSRQ', 126), step('ssRsrp', '5G RSRP', 126), step('ssSinr', '5G SINR', 127)];

/** With any other count, a maker has left values out or added its own, and their places prove nothing. */
function inKnownPlaces(body: string): string {
  const values = splitValues(body);
  if (values.length === upToLte.length + fiveG.length) return body;
  return values.length < upToLte.length ? '' : values.slice(0, upToLte.length).join();
}

export const extendedQuality = derived(
  reshaped([...upToLte, ...fiveG], inKnownPlaces),
  [
    dbm('rssiDbm', 'RSSI'),
    dbm('rscpDbm', 'RSCP'),
    db('ecnoDb', 'Ec/No'),
    db('rsrqDb', 'RSRQ'),
    dbm('rsrpDbm', 'RSRP'),
    db('ssRsrqDb', '5G RSRQ'),
    dbm('ssRsrpDbm', '5G RSRP'),
    db('ssSinrDb', '5G SINR'),
  ],
  ({ rxlev, rscp, ecno, rsrq, rsrp, ssRsrq, ssRsrp, ssSinr }) => ({
    rssiDbm: level(rxlev, -111, 1),
    rscpDbm: level(rscp, -121, 1),
    ecnoDb: level(ecno, -24.5, 0.5),
    rsrqDb: level(rsrq, -20, 0.5),
    rsrpDbm: level(rsrp, -141, 1),
    ssRsrqDb: level(ssRsrq, -43.5, 0.5),
    ssRsrpDbm: level(ssRsrp, -157, 1),
    ssSinrDb: level(ssSinr, -23.5, 0.5),
  }),
);
