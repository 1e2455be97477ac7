export {
  abortable,
  cme,
  cms,
  connect,
  counted,
  type DataPeer,
  final,
  later,
  type ProtocolLine,
  prompt,
  protocol,
  type Reaction,
  Refusal,
} from './answer';
export type { Handlers } from './commands';
export { mischiefControls } from './mischief';
export { AtPort } from './port';
export type { Setting } from './setting';
export { Args, within } from './syntax';
