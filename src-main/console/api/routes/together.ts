import { togetherApi } from '#shared/api/together';
import { TypingGroup } from '../../terminal/typing-group';
import { handle, type Routes } from '../handler';

const routes: Routes = ({ connections }) => {
  const group = new TypingGroup();
  return [
    handle(togetherApi.set, (input) => group.set([...new Set(input.connections)].map((id) => connections.get(id)))),
    handle(togetherApi.resume, () => group.resume()),
    handle(togetherApi.watch, (following, signal) => group.board.read(following, signal)),
    handle(togetherApi.type, ({ connection, keys }) => group.type(connections.get(connection), keys)),
  ];
};

export default routes;
