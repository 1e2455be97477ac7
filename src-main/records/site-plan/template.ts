import { csvOf } from '#shared/csv';
import { PLAN_HEADINGS } from '#shared/model/site-plan';
import type { TableToWrite } from '../tables/write';

/** The addresses and the number are from ranges kept for examples. The number's spaces keep it text in a spreadsheet. */
export const EXAMPLE_PLAN: TableToWrite = {
  title: 'Sites',
  headings: Object.values(PLAN_HEADINGS),
  rows: [
    ['Tunnel North', '192.0.2.10', '255.255.255.0', '192.0.2.1', '198.51.100.5', '', 9],
    ['Tunnel South', '192.0.2.11', '255.255.255.0', '192.0.2.1', 'alarms.example.com', '', 12],
    ['Exit 7', '', '', '', '07700 900123', 'm2m.example.com', 6],
  ],
};

export const PLAN_TEMPLATE = csvOf(EXAMPLE_PLAN.headings, EXAMPLE_PLAN.rows);
