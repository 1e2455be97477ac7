// +CBC. 27.007, 8.4 has a supply and a charge; makers add a voltage, or put one in place of either.
import { splitValues, unquote } from '../../../protocols/at/syntax';
import { num, pick } from '../../at';
import { reshaped } from '../../at/shapes';

const SUPPLIES = { 0: 'Battery', 1: 'External, battery fitted', 2: 'External, no battery', 3: 'Power fault' };
/** From one flat cell to a lorry's battery on charge. */
const SUPPLY_MV = { min: 1000, max: 32_000 };

export const batteryValues = [
  pick('supply', 'Supply', SUPPLIES, { closed: true }),
  num('chargePercent', 'Charge', { min: 0, max: 100, unit: '%' }),
  num('voltageMv', 'Voltage', { ...SUPPLY_MV, unit: 'mV' }),
];

/** `3.843V`, `3843mV` or `3843`. Undefined for what can be no voltage. */
function millivolts(value = ''): number | undefined {
  const [, number, unit] = /^(\d+(?:\.\d+)?)\s*(m?V)?$/i.exec(unquote(value)) ?? [];
  const inVolts = unit ? unit.length === 1 : /^\d\d?\.\d{3}$/.test(number ?? '');
  const found = Math.round(Number(number) * (inVolts ? 1000 : 1));
  return found >= SUPPLY_MV.min ? found : undefined;
}

function inStandardOrder(body: string): string {
  const values = splitValues(body);
  const [first = '', second] = values;
  const voltage = values.length <= batteryValues.length ? millivolts(values.at(-1)) : undefined;
  if (values.length === 1) return `,,${voltage ?? ''}`;
  if (values.length > 2 || voltage === undefined) return [first, second, voltage].join();
  // Before a voltage, Fibocom gives the supply and SIMCom's NB-IoT modules give the charge.
  return Number(first) in SUPPLIES ? `${first},,${voltage}` : `,${first},${voltage}`;
}

export const battery = reshaped(batteryValues, inStandardOrder);
