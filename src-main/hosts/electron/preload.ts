import { contextBridge, ipcRenderer } from 'electron';
import type { Call, Channel, Return } from '#shared/api/contract';

// A port of its own for each page load, so that no answer meant for the last page reaches this one.
const { port1, port2 } = new MessageChannel();
ipcRenderer.postMessage('craftport', null, [port2]);

const channel: Channel<Call, Return> = {
  post: (call) => port1.postMessage(call),
  listen(onMessage, onClose) {
    port1.addEventListener('message', ({ data }) => onMessage(data));
    port1.addEventListener('close', () => onClose());
    port1.start();
  },
};

contextBridge.exposeInMainWorld('craftport', channel);
