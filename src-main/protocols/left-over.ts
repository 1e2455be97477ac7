// A modem that a crash left in the multiplexer, or a phone left in OBEX, ignores AT commands.
import { bytesOf, joinBytes } from '#shared/bytes';
import { encodeFrame, FrameReader } from './mux/frames';

/** A disconnect. Its user-defined header keeps the length from being 3, which to anything else is Ctrl+C. */
export const LEAVE_OBEX = Uint8Array.of(0x81, 0x00, 0x05, 0xb0, 0x20);

/** Ends OBEX, and draws an answer from any multiplexer. Unlike the close-down, it holds no Ctrl+C and no line end. */
export const ASK_LEFT_OVER = joinBytes([LEAVE_OBEX, encodeFrame(1, 'SABM')]);

/** How long a modem gets to come back to AT commands. */
export const CLOSING_MS = 300;

/** Whether a modem's own frame is among these bytes. An echo of our question is not one. */
export function showsMultiplexer(heard: string): boolean {
  const reader = new FrameReader();
  const found = [...reader.push(bytesOf(heard)), ...reader.giveUp()];
  return found.some((each) => 'kind' in each && each.kind !== 'SABM');
}
