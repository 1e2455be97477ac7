import type { SitePlan } from '../model/site-plan';
import { fileRefSchema, method } from './contract';

export const plansApi = {
  /** Fails for a file that is no site plan. A wrong cell costs only its row. */
  read: method('plans.read', { file: fileRefSchema }).returns<SitePlan>(),
  /** A file to fill in. */
  template: method('plans.template', {}).returns<{ name: string; text: string }>(),
};
