import type { PlanReading, SitePlan } from '../model/site-plan';
import { tableChoicesSchema } from '../model/table-file';
import { fileRefSchema, method } from './contract';

export const plansApi = {
  /** Fails for a file that is no site plan. A wrong cell costs only its row. */
  read: method('plans.read', { file: fileRefSchema }).returns<SitePlan>(),
  /** As `read`, but a file whose headings, sheet or code page are in doubt is answered with its layout. */
  examine: method('plans.examine', { file: fileRefSchema, choices: tableChoicesSchema }).returns<PlanReading>(),
  /** A file to fill in. */
  template: method('plans.template', {}).returns<{ name: string; text: string }>(),
};
