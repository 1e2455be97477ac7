import type { Controller } from '../controller';
import { type Attribute, action, type Chapter, reading, stored } from '../grammar';
import { atMost, flag, refuse, whole } from '../rules';
import { type Fibre, placeOf, RACKS, SLOTS, systemAt } from '../system';
import { masterOf } from './nodes';

// The RF attributes follow excerpts of the OMU's manual. Those of the repeaters, and GDL and FAN, are made up.

const MAX_COMPENSATION_DB = 10;
const FULL_GAIN_DB = 85;
const BASE_STATION_DBM = 4;
const LASER_DBM = 3;
const PILOT_DBM = -32;

const isMaster = ({ role }: Controller): boolean => role === 'master';
const isRepeater = (unit: Controller): boolean => !isMaster(unit);
const isFibreFed = (unit: Controller): boolean => systemAt(unit) !== undefined;

const level = ({ world }: Controller, dbm: number): string => (dbm + world.jitter(0.4)).toFixed(1);

function perRack(values: (string | number)[]): string {
  return Array.from({ length: RACKS }, (_, rack) => values[rack] ?? '-').join(' ');
}

/** A master gives a value for each slot of each rack, a repeater for its own fibre. */
function perFibre(unit: Controller, dbmOf: (fibre: Fibre) => number, floorDbm: number): string {
  const show = (fibre: Fibre | undefined, dark = fibre?.cut): string =>
    !fibre ? '-' : dark ? `<${floorDbm}` : level(unit, dbmOf(fibre));
  if (!isMaster(unit)) return show(systemAt(unit)?.fibreOf(unit.serial));
  const { fibres } = masterOf(unit);
  return Array.from({ length: RACKS * SLOTS }, (_, at) => {
    const place = placeOf({ rack: Math.floor(at / SLOTS) + 1, slot: (at % SLOTS) + 1 });
    const spare = fibres.find((fibre) => placeOf(fibre.spare) === place);
    return spare ? show(spare, false) : show(fibres.find(({ position }) => placeOf(position) === place));
  }).join(' ');
}

function attenuation(name: 'ATD' | 'ATU', direction: string): Attribute[] {
  const about = `${direction} attenuation in dB.`;
  const ofMaster: Attribute = {
    name,
    about,
    fitted: isMaster,
    details: [
      'One value for each rack, or a dash where there is no rack.',
      `SET ${name} <rack> <0 to 21, in steps of 3>`,
    ],
    get: ({ unit }) => perRack(unit.settings.attenuationDb[name]),
    set: ({ unit, args }) => {
      const racks = unit.settings.attenuationDb[name];
      const rack = whole(args[0], 1, RACKS);
      const db = whole(atMost(2, args)[1], 0, 21);
      if (rack > racks.length) refuse(`Rack ${rack} is not installed.`);
      if (db % 3 !== 0) refuse('Attenuation must be in steps of 3 dB.');
      racks[rack - 1] = db;
    },
  };
  const ofRepeater: Attribute = {
    name,
    about,
    fitted: isRepeater,
    details: [`SET ${name} <0 to 30>`],
    get: ({ unit }) => unit.settings.attenuationDb[name][0],
    set: ({ unit, args }) => {
      unit.settings.attenuationDb[name] = [whole(atMost(1, args)[0], 0, 30)];
    },
  };
  return [ofMaster, ofRepeater];
}

function inputLevel(unit: Controller): string {
  const { attenuationDb } = unit.settings;
  if (isMaster(unit)) return perRack(attenuationDb.ATD.map((db) => level(unit, BASE_STATION_DBM - db)));
  return isFibreFed(unit) ? perFibre(unit, ({ lossDb }) => -20 - 2 * lossDb, -60) : level(unit, unit.sensors.donorDbm);
}

function compensate(unit: Controller, place: string | undefined): void {
  const { fibres = [] } = systemAt(unit) ?? {};
  const fibre = isMaster(unit)
    ? fibres.find(({ position, spare }) => [position, spare].some((one) => one && placeOf(one) === place))
    : systemAt(unit)?.fibreOf(unit.serial);
  if (!fibre) refuse('No fiber at this position, use <rack>:<slot>.');
  if (fibre.cut) refuse('No pilot tone received.');
  if (fibre.lossDb > MAX_COMPENSATION_DB) refuse(`Optical loss is above ${MAX_COMPENSATION_DB} dB.`);
  fibre.compensatedDb = fibre.lossDb;
}

const only = (fitted: Attribute['fitted'], attribute: Attribute): Attribute => ({ ...attribute, fitted });
const gps = stored('GPS CONFIG', 'Whether alarms carry the location.', flag);

/** Chapters 17 and 19, and what each model adds */
export const rf: Chapter = {
  attributes: [
    reading('GPS LOCATION', 'Latitude and longitude.', ({ nameplate }) => nameplate.location ?? '-'),
    reading('GPS SUPPORT', 'Whether GPS is fitted.', ({ nameplate }) => (nameplate.location ? 1 : 0)),
    {
      ...gps,
      get: (call) => (call.unit.nameplate.location ? gps.get?.(call) : '-'),
      set: (call) => (call.unit.nameplate.location ? gps.set?.(call) : refuse('GPS is not available.')),
    },
    reading('MMT', 'Whether RF is muted.', ({ settings }) => settings.RMM),
    stored('RMM', 'Mutes every RF path.', flag, ({ alarms }) => alarms.review('MMT')),
    ...attenuation('ATD', 'Downlink'),
    ...attenuation('ATU', 'Uplink'),
    reading('ILV', 'Downlink input level in dBm.', inputLevel),
    only(
      isFibreFed,
      reading('OLV', 'Received optical level in dBm.', (unit) =>
        perFibre(unit, ({ lossDb }) => LASER_DBM - lossDb, -25),
      ),
    ),
    only(
      isFibreFed,
      reading('PTL', 'Received pilot tone level in dBm.', (unit) =>
        perFibre(unit, ({ lossDb, compensatedDb }) => PILOT_DBM - 2 * (lossDb - compensatedDb), -70),
      ),
    ),
    only(
      isFibreFed,
      reading('PTN', 'Nominal pilot tone level in tenths of a dBm.', () => 10 * PILOT_DBM),
    ),
    only(
      isFibreFed,
      action('OLA', 'Makes up for the loss in a fiber.', ({ unit, args }) => compensate(unit, args[0])),
    ),
    only(
      isRepeater,
      reading('GDL', 'Downlink gain in dB.', ({ settings }) => FULL_GAIN_DB - (settings.attenuationDb.ATD[0] ?? 0)),
    ),
    reading('FAN', 'Fan speed in revolutions per minute.', ({ sensors, world }) =>
      Math.round(1200 + 30 * sensors.celsius + world.jitter(40)),
    ),
  ],
};
