import { sshApi } from '#shared/api/ssh';
import { badInput } from '#shared/problem';
import { forgetHost } from '../../../links/ssh';
import { parseTarget } from '../../../links/target';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ about }) => [
  handle(sshApi.forget, (input) => {
    const target = parseTarget(input.target);
    if (target.kind !== 'ssh') throw badInput('Only an SSH host has a key to forget.', 'Write it as ssh://host.');
    return forgetHost(target, about.home);
  }),
];

export default routes;
