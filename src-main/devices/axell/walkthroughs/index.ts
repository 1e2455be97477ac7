import { fibreSystem } from './fibre-system';
import { offAirRepeater } from './off-air-repeater';
import { replacement } from './replacement';
import { alarmReporting } from './reporting';

export default [fibreSystem, offAirRepeater, alarmReporting, replacement];
