import type { Controller } from '../controller';
import { type Chapter, reading, stored } from '../grammar';
import { atMost, bit, flag, matching, numbered, phraseOf, quote, upTo } from '../rules';
import type { Settings } from '../settings';

const PINS = [1, 2, 3, 4];

function inputAt({ settings }: Controller, word: string | undefined): Settings['inputs'][number] {
  return numbered(settings.inputs, word);
}

/** Chapter 5 */
export const inputs: Chapter = {
  attributes: [
    reading('CTM', 'Controller temperature in degrees Celsius.', ({ sensors, world }) =>
      (sensors.celsius + world.jitter(0.3)).toFixed(1),
    ),
    reading('DOO', 'Whether the door alarm is raised.', ({ alarms }) => bit(alarms.isOpen('DOO'))),
    reading('DST', 'Whether the door is open.', ({ sensors }) => bit(sensors.doorOpen)),
    stored('EAC', 'Which external alarms carry their own description.', matching(/^[01]{4}$/, 'configuration')),
    {
      name: 'EAD',
      about: 'Descriptions of the external alarm inputs.',
      get: ({ unit, args: [pin] }) =>
        pin ? inputAt(unit, pin).name : unit.settings.inputs.map(({ name }) => quote(name)).join(' '),
      set: ({ unit, args: [pin], rest }) => {
        inputAt(unit, pin).name = upTo(35)(phraseOf(rest.replace(/^\S+/, '')));
      },
    },
    reading('EST', 'Levels on the external input pins.', ({ sensors }) => sensors.inputsHigh.map(bit).join('')),
    ...PINS.map((pin) =>
      reading(`EX${pin}`, `Whether external alarm ${pin} is raised.`, ({ alarms }) => bit(alarms.isOpen(`EX${pin}`))),
    ),
    {
      name: 'EXT',
      about: 'Polarity of the external alarm inputs.',
      get: ({ unit }) => unit.settings.inputs.map(({ okWhenHigh }) => bit(okWhenHigh)).join(' '),
      set: ({ unit, args }) => {
        const levels = PINS.map((pin) => flag(atMost(PINS.length, args)[pin - 1]));
        for (const pin of PINS) {
          inputAt(unit, String(pin)).okWhenHigh = levels[pin - 1] === '1';
          unit.alarms.review(`EX${pin}`);
        }
      },
    },
  ],
};
