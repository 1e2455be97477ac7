import type { Problem } from '../problem';

/** A text message, with its parts put together. */
export interface Message {
  /** The subject of the action that deletes it. */
  id: string;
  /** `new`: it was unread when this connection first saw it. */
  state: 'new' | 'received' | 'draft' | 'sent' | 'report';
  /** Who sent it, or who it is for. */
  party: string | null;
  /** The message centre's clock, with no zone. */
  time: string | null;
  /** Null for binary data, and for a message that could not be decoded. */
  text: string | null;
  dataHex?: string;
  parts: { found: number; total: number };
  /** False for one that the modem handed over without keeping it. */
  stored: boolean;
}

export interface Mailbox {
  /** The memory that is shown, in words. */
  memory: string | null;
  used: number | null;
  total: number | null;
  /** Why the modem will not show them. */
  problem: Problem | null;
  /** Newest first. Null until they have been read. */
  messages: Message[] | null;
}

/** The ids of the Messages panel's own actions. */
export const SEND_MESSAGE = 'sendMessage';
export const DELETE_MESSAGE = 'deleteMessage';

/** A survey of this panel also reads the unread messages, which marks them as read. No window shows it. */
export const NEW_MESSAGES = 'messages/new';
