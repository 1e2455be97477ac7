import { type AtPort, counted, type Reaction } from './at';
import { check, taking } from './shorthand';

const MUX_RANGES = '(0),(0),(1-7),(31),(10),(3),(30),(10),(1-7)';
/** 07.10: the close-down message, or a disconnect of the control channel, up to the frame's closing flag. */
const MUX_CLOSE = /\xf9\x03(?:[\xef\xff]\x05\xc3\x01|[\x43\x53]\x01).\xf9$/s;
const OBEX = { connect: 0x80, disconnect: 0x81 };

/** The multiplexer opens no channels: it only keeps the line until it is closed. */
function multiplex(heard = ''): Reaction {
  return MUX_CLOSE.test(heard) ? undefined : counted(1, (byte) => multiplex((heard + byte).slice(-8)), '');
}

/** An OBEX server with no objects: it connects and disconnects, and answers the rest with "not found". */
function serveObex(port: AtPort): Reaction {
  const respond = (operation: number): Reaction => {
    if (operation === OBEX.disconnect) return port.write('\xa0\x00\x03');
    port.write(operation === OBEX.connect ? '\xa0\x00\x07\x10\x00\x02\x00' : '\xc4\x00\x03');
    return serveObex(port);
  };
  const takeBody = (head: string): Reaction => {
    const bodyBytes = head.charCodeAt(1) * 256 + head.charCodeAt(2) - head.length;
    return bodyBytes > 0 ? counted(bodyBytes, () => respond(head.charCodeAt(0)), '') : respond(head.charCodeAt(0));
  };
  return counted(3, takeBody, '');
}

/** The two commands after which the line no longer speaks AT. */
export function addOtherProtocols(port: AtPort): void {
  port.define({
    '+CMUX': {
      ...taking(MUX_RANGES, 1, () => {
        port.print('OK');
        return multiplex();
      }),
      read: '0,0,5,31,10,3,30,10',
    },
    '+CPROT': {
      set: (args) => {
        check(args, '(0),,(8)');
        port.print('CONNECT');
        return serveObex(port);
      },
      test: '0,("1.2"),(8)',
    },
  });
}
