import { plansApi } from '#shared/api/plans';
import { examineSitePlan, readSitePlan } from '../../../records/site-plan/read';
import { PLAN_TEMPLATE } from '../../../records/site-plan/template';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ files }) => [
  handle(plansApi.read, ({ file }) => readSitePlan(files.pathOf(file), file.name)),
  handle(plansApi.examine, ({ file, choices }) => examineSitePlan(files.pathOf(file), file.name, choices)),
  handle(plansApi.template, () => ({ name: 'site-plan.csv', text: PLAN_TEMPLATE })),
];

export default routes;
