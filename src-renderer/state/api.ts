import { decode, encode } from '@msgpack/msgpack';
import { type Api, connectApi } from '#shared/api/client';
import type { Call, Channel, Return } from '#shared/api/contract';

declare global {
  interface Window {
    /** Put there by Electron's preload. */
    craftport?: Channel<Call, Return>;
  }
}

/** The launch's token outlives a reload, but stays out of the address bar and so out of screenshots. */
function takeToken(): string {
  const address = new URL(location.href);
  const given = address.searchParams.get('token');
  if (given) {
    sessionStorage.setItem('token', given);
    address.searchParams.delete('token');
    history.replaceState(null, '', address);
  }
  return sessionStorage.getItem('token') ?? '';
}

function socketChannel(): Channel<Call, Return> {
  const socket = new WebSocket(`ws://${location.host}/api?token=${encodeURIComponent(takeToken())}`);
  socket.binaryType = 'arraybuffer';
  return {
    post(call) {
      const send = (): void => socket.send(encode(call, { ignoreUndefined: true }));
      if (socket.readyState === WebSocket.CONNECTING) socket.addEventListener('open', send, { once: true });
      else send();
    },
    listen(onMessage, onClose) {
      socket.addEventListener('message', ({ data }) => onMessage(decode(data) as Return));
      socket.addEventListener('close', onClose);
    },
  };
}

export const IN_ELECTRON = window.craftport !== undefined;

export const api: Api = connectApi(window.craftport ?? socketChannel());
