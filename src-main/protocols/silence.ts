import type { Problem } from '#shared/problem';

/** Why a device has shown no prompt, going by what was heard from it. */
export function diagnoseSilence(heard: string): Problem {
  if (heard === '') {
    return {
      kind: 'silent',
      message: 'Nothing answers on this line.',
      next: 'Check that the device has power, that the cable is in its maintenance port, and whether it needs a null modem.',
    };
  }
  const odd = heard.replace(/[ -~\r\n\t\x1b]/g, '').length;
  if (odd > heard.length / 4) {
    return {
      kind: 'noise',
      message: 'The line carries only noise, which is what a wrong baud rate looks like.',
      next: 'Try another baud rate, or leave it out and let Craftport find it.',
    };
  }
  return {
    kind: 'no-prompt',
    message: 'The device is sending text but has shown no prompt.',
    next: 'It may be starting, or running a trace: wait, or press Ctrl-C in the terminal. Check the device type too.',
  };
}
