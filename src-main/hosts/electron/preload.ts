import { contextBridge, ipcRenderer } from 'electron';
import type { Call, Channel, Return } from '#shared/api/contract';

const channel: Channel<Call, Return> = {
  post: (call) => ipcRenderer.send('craftport', call),
  listen: (onMessage) => void ipcRenderer.on('craftport', (_event, message: Return) => onMessage(message)),
};

contextBridge.exposeInMainWorld('craftport', channel);
