// What an accessory may put on the phone's screen.
import { splitValues } from '../../../protocols/at/syntax';
import { at, custom, type FormSpec, flag, num, optional, pick, repeated, type Slot, str, urc } from '../../at';
import { bits, ensemble, more, stored, supports, yesNo } from './common';

const object = num('object', 'Object', { min: 0 });
const title = str('title', 'Title');
const show = pick('show', 'Show', { 0: 'Later, by *SESAF', 1: 'Now' }, { initial: '1' });
const inForm = yesNo('inForm', 'Part of a form');
const form = num('form', 'Form that holds it', { min: 0, max: 255, optional: true, help: '0 for none.' });
const icon = num('icon', 'Icon', { min: 0, max: 65_535 });
const softKey = num('softKey', 'Soft key', { min: 0 });

/** Makes an object and answers with its number. `listed` is what its `=?` describes. */
function dialog<N extends string>(name: N, summary: string, forms: FormSpec[], listed: Slot[]) {
  return at(name, {
    summary,
    notes: 'Needs a session: AT*SEUIS=1. What the user does comes back as *SEGUII.',
    set: forms.map((spec) => ({ ...spec, reply: [object] })),
    test: supports(...listed),
  });
}

const alertText = str('text', 'Text');
const alertType = pick('type', 'Type', {
  0: 'Plain',
  1: 'Alarm',
  2: 'Confirmation',
  3: 'Error',
  4: 'Information',
  5: 'Warning',
});
const timeout = num('timeoutMs', 'Timeout', { min: 0, unit: 'ms', help: '0 for none.' });
const inputMode = pick('input', 'Takes', {
  0: 'Anything',
  1: 'A decimal',
  2: 'A whole number',
  3: 'A phone number',
  4: 'A URL',
  5: 'An email address',
});
const listType = pick('type', 'Type', { 1: 'Choose one', 2: 'Choose several', 3: 'Menu' });
const overlay = pick('overlay', 'Frame', {
  0: 'Undefined',
  1: 'Default',
  2: 'None',
  3: 'Framed',
  4: 'Full screen, framed',
  5: 'Full screen',
});
const dateMode = pick('mode', 'Asks for', { 1: 'A date', 2: 'A time' });
const gaugeMode = pick('mode', 'Moved by', { 0: 'Itself', 1: '*SEGUP', 2: 'The user' });
const onOff = flag('on', 'First value');

const action = pick('action', 'Action', {
  0: 'Cancelled',
  1: 'Went back',
  2: 'No',
  3: 'Yes',
  4: 'Accepted the form',
  5: 'Chose an item',
  6: 'Deleted an item',
  7: 'Chose items',
  8: 'Entered a date',
  9: 'Entered a time',
  10: 'Chose on or off',
  11: 'Entered text',
  12: 'Set the gauge',
  13: 'Pressed a soft key',
  108: 'Entered a date in a form',
  109: 'Entered a time in a form',
  111: 'Entered text in a form',
  112: 'Set a gauge in a form',
});

const softKeys = custom([{ name: 'softKeys', label: 'Soft keys' }], ({ bodies }) =>
  bodies[0] ? { softKeys: splitValues(bodies[0]).join(', ') } : null,
);

export const dialogs = ensemble('C27', 'Dialogs on the phone', [
  stored('*SEUIS', 'Open or close a session for dialogs', [pick('open', 'Session', { 0: 'Closed', 1: 'Open' })], {
    notes: 'Closing it deletes all its dialogs.',
  }),
  urc('*SESFI', 'The session has gained or lost the screen', [pick('focus', 'Focus', { 0: 'Lost', 1: 'Gained' })]),
  at('*SEAM', {
    summary: "Add an item to the phone's menus while connected",
    set: {
      params: [
        str('text', 'Item', { minLength: 1 }),
        ...optional(
          pick('menu', 'Under', {
            0: 'Connectivity',
            1: 'Bluetooth',
            2: 'Entertainment',
            3: 'Messaging',
            4: 'Organiser',
            5: 'General settings',
            6: 'Sound settings',
            7: 'Display settings',
            8: 'Call settings',
            9: 'Multimedia',
            10: 'Imaging',
            11: 'Phonebook',
            12: 'Applications',
            13: 'Accessories',
          }),
        ),
      ],
      reply: [num('item', 'Menu item')],
    },
  }),
  urc('*SEAAI', 'The user chose our menu item', [num('item', 'Menu item')]),
  dialog(
    '*SELERT',
    'Show an alert',
    [
      { label: 'Alert', params: [alertText, alertType, show, ...optional(title, timeout, icon)] },
      {
        label: 'Pop-up text',
        params: [alertText, pick('type', 'Type', { 6: 'Pop-up' }, { initial: '6' }), ...optional(show, timeout)],
      },
    ],
    [str('types', 'Types'), show, timeout, icon],
  ),
  dialog(
    '*SESTRI',
    'Ask the user for text',
    [
      {
        params: [
          title,
          str('prompt', 'Prompt'),
          str('text', 'First value'),
          bits('flags', 'Behaviour', {
            1: 'password',
            2: 'read-only',
            4: 'never stored',
            8: 'no prediction',
            16: 'capital on each word',
            32: 'capital on each sentence',
          }),
          inputMode,
          show,
          ...optional(inForm),
        ],
      },
    ],
    [num('textLength', 'Longest text'), inputMode, show, inForm],
  ),
  dialog(
    '*SELIST',
    'Show a list or a menu',
    [
      {
        params: [
          title,
          listType,
          num('focus', 'Item in focus', { min: 0 }),
          num('count', 'Number of items', { min: 1 }),
          overlay,
          show,
          str('item', 'First item'),
          { ...icon, optional: true },
          yesNo('dimmed', 'Dimmed'),
          yesNo('selected', 'Selected'),
          yesNo('deletable', 'May be deleted'),
          more('Further items', '"[^"]*",(?:\\d*|""),[01],[01],[01]', '"Second","",0,0,0'),
        ],
      },
    ],
    [listType, overlay, show],
  ),
  dialog(
    '*SETICK',
    'Run a ticker across the screen, which locks it until the session closes',
    [{ params: [alertText, show] }],
    [show],
  ),
  dialog(
    '*SEDATE',
    'Ask the user for a date or a time',
    [
      {
        params: [
          title,
          dateMode,
          show,
          ...optional(
            inForm,
            str('value', 'First value', {
              pattern: '(?:\\d\\d){1,2}/\\d\\d/\\d\\d|\\d\\d:\\d\\d:\\d\\d',
              expects: 'a date such as 2005/05/29, or a time such as 12:30:00',
            }),
          ),
        ],
      },
    ],
    [dateMode, show, inForm],
  ),
  dialog(
    '*SEGAUGE',
    'Show a progress bar or a slider',
    [
      {
        params: [
          title,
          gaugeMode,
          show,
          ...optional(
            inForm,
            num('value', 'Starts at', { min: 0, max: 100 }),
            num('top', "Slider's top value", { min: 1, max: 28 }),
          ),
        ],
      },
    ],
    [gaugeMode, show, inForm],
  ),
  at('*SEGUP', { summary: 'Move a progress bar', set: [object, num('value', 'Value', { min: 0, max: 100 }), form] }),
  dialog('*SEONO', 'Ask the user for on or off', [{ params: [title, onOff, show] }], [onOff, show]),
  dialog(
    '*SEYNQ',
    'Ask the user for yes or no',
    [{ params: [title, str('question', 'Question'), show, ...optional(icon)] }],
    [show],
  ),
  urc(
    '*SEGUII',
    'The user acted on a dialog',
    repeated('values', 'Entered', [str('value', 'Value')], [object, action]),
  ),
  at('*SESAF', { summary: 'Bring a dialog to the front', set: [object, form], test: supports(form) }),
  at('*SEDEL', { summary: 'Delete a dialog', set: [object] }),
  at('*SESLE', {
    summary: "Label a dialog's right soft key, or give it a More menu",
    set: {
      params: [
        object,
        num('count', 'Further labels', { min: 0, initial: '0' }),
        pick('icons', 'Labels are', { 0: 'Texts', 1: 'Icon numbers' }),
        yesNo('show', 'Show'),
        str('label', 'First label'),
        more('The further labels', '(?:"[^"]*"|\\d+)', '"Save","Send"'),
      ],
      reply: softKeys,
    },
  }),
  at('*SERSK', { summary: 'Remove a soft key from a dialog', set: [object, softKey] }),
]);
