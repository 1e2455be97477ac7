import type { Exchange } from '../exchange';

export const REPEATERS_PANEL = 'messages/repeaters';
/** Takes `to`, `repeaterId`, `line` and `waitS`. */
export const SEND_COMMAND = 'sendCommandBySms';
export const DEFAULT_REPLY_WAIT_S = 120;
export const MAX_REPLY_WAIT_S = 1800;

/** What that action's job answers with. A refusal fails the job, in the repeater's words. */
export type SmsReply = Pick<Exchange, 'lines' | 'data'>;
