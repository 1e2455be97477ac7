import { csvOf } from '#shared/csv';
import { PLAN_HEADINGS } from '#shared/model/site-plan';

/** The addresses and the number are from ranges kept for examples. The number's spaces keep it text in a spreadsheet. */
export const PLAN_TEMPLATE = csvOf(Object.values(PLAN_HEADINGS), [
  ['Tunnel North', '192.0.2.10', '255.255.255.0', '192.0.2.1', '198.51.100.5', '', 9],
  ['Tunnel South', '192.0.2.11', '255.255.255.0', '192.0.2.1', 'alarms.example.com', '', 12],
  ['Exit 7', '', '', '', '07700 900123', 'm2m.example.com', 6],
]);
