import { sshApi } from '#shared/api/ssh';
import { badInput } from '#shared/problem';
import { localAccount, SshConfig } from '../../../links/ssh-config';
import { nameOf, routeTo } from '../../../links/ssh-route';
import { forgetHost } from '../../../links/ssh-trust';
import { parseTarget } from '../../../links/target';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ about }) => [
  handle(sshApi.forget, ({ target, jump }) => {
    if (parseTarget(target).kind !== 'ssh')
      throw badInput('Only an SSH host has a key to forget.', 'Write it as ssh://host.');
    return forgetHost(nameOf(routeTo({ target, ssh: { jump } }, SshConfig.of(localAccount()))), about.home);
  }),
  handle(sshApi.aliases, () => SshConfig.of(localAccount()).aliases),
];

export default routes;
