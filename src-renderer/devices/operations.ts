export const deviceFiles = {
  label: 'Device files…',
  run: async (): Promise<void> => (await import('./files-dialog')).openDeviceFiles(),
};
