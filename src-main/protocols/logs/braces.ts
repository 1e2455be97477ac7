import { answers, type Frame, FrameScanner, frameText, isReply, isStatus } from '../braces/frames';
import { type Logged, type LoggedReply, type LogReader, UNFINISHED, unread } from './logged';
import type { Lookahead } from './lookahead';

function replyTo(request: Frame, startedAt: number, lines: string[] | undefined): LoggedReply {
  return {
    type: 'reply',
    command: frameText({ ...request, address: undefined }),
    ...(request.address !== undefined && { node: request.address, addressed: frameText(request) }),
    lines: lines ?? [],
    unsolicited: [],
    error: lines ? null : UNFINISHED,
    startedAt,
  };
}

/** A converter does not echo, so without local echo a log has only replies. Each names the request that it answers. */
function* read(lines: Lookahead): Generator<Logged> {
  const scanner = new FrameScanner();
  let open: { request: Frame; at: number } | undefined;
  for (const [, line] of lines.entries()) {
    const { text, at } = line;
    for (const token of [...scanner.push(text), ...scanner.flush()]) {
      if (token.kind !== 'frame' && token.kind !== 'ack' && token.text.trim())
        yield unread({ ...line, text: token.text });
      if (token.kind === 'ack' && open && !isStatus(open.request)) {
        yield replyTo(open.request, open.at, []);
        open = undefined;
      }
      if (token.kind !== 'frame') continue;
      const { frame } = token;
      const answered = open !== undefined && answers(frame, open.request);
      if (open) yield replyTo(open.request, open.at, answered ? [token.text] : undefined);
      open = isReply(frame) ? undefined : { request: frame, at };
      if (open || answered) continue;
      const request = { ...frame, name: frame.name === 'Sv' ? 'SV' : frame.name, data: '' };
      yield { ...replyTo(request, at, [token.text]), inferred: true };
    }
  }
  if (open) yield replyTo(open.request, open.at, undefined);
}

export const bracesLogReader: LogReader = {
  marks: { command: /\{(?:\d\d)?(?:C[A-Z][^}]*|S[A-Za-z])\}/, reply: /\{(?:\d\d)?S[A-Za-z][^}]+\}/ },
  read,
};
