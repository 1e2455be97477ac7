import { matchLine } from '#shared/catalog/lines';
import { touchesSecret } from '#shared/catalog/secrets';
import type { Param } from '#shared/catalog/types';
import { param, text } from '#shared/catalog/values';
import type { Exchange } from '#shared/exchange';
import type { JobResult } from '#shared/model/job';
import { type Signal, seriesOf } from '#shared/model/site';
import { badInput, Fault } from '#shared/problem';
import type { ActionCall } from '../../device';
import { verified } from '../../kit/outcomes';
import { required } from '../../kit/query';
import { axellCatalog, get, readOwn } from '../catalog';
import type { PartFactory } from '../context';

const MAX_PINS = 12;
const NUMBER = /^[+-]?\d+(\.\d+)?$/;
/** `<-25` is a level too weak to measure: there, but with no value. */
const BEYOND_RANGE = /^[<>][+-]?\d/;

const ATTRIBUTE = param(
  'attribute',
  'Attribute',
  text({ pattern: ' *[A-Za-z][A-Za-z0-9]+(?: +[\\w:.-]+){0,3} *', expects: 'an attribute’s name such as OLV' }),
  { optional: true, help: 'Leave it empty to choose from the list that the controller’s HELP gives.' },
);

type Heard = Pick<Exchange, 'command' | 'data' | 'lines' | 'error'>;
type Value = Pick<Signal, 'channel' | 'label' | 'value' | 'unit'>;

interface Pin {
  attribute: string;
  source: string;
  unit: string | undefined;
  /** By series. */
  signals: Map<string, Signal>;
}

function numberIn(value: unknown): number | null | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  return typeof value === 'string' && BEYOND_RANGE.test(value) ? null : undefined;
}

/** The numbers of a reply: in real units where the catalog knows the attribute, else word by word. */
function valuesIn(attribute: string, { command, data, lines }: Heard): Value[] {
  const fields = matchLine(axellCatalog, command)?.form.reply;
  const words = lines.join(' ').trim().split(/\s+/);
  const columns = fields
    ? fields.map(({ name, label, unit = '' }) => ({ label, unit, items: [data?.[name]].flat() }))
    : [{ label: '', unit: '', items: words.map((word) => (NUMBER.test(word) ? Number(word) : word)) }];
  return columns.flatMap(({ label, unit, items }) =>
    items.flatMap((item, at) => {
      const value = numberIn(item);
      const channel = [...(columns.length > 1 ? [label] : []), ...(items.length > 1 ? [`Value ${at + 1}`] : [])];
      return value === undefined ? [] : { channel: channel.join(', ') || undefined, label: attribute, value, unit };
    }),
  );
}

/** Any numeric attribute can be plotted, which is how a model's own RF levels reach the Signal panel. */
export const pins: PartFactory = ({ driver, replies, roster }) => {
  const pinned = new Map<string, Pin>();

  const plot = (name: string, { attribute, source, signals }: Pin, exchange: Heard): void => {
    const raw = exchange.lines.join('\n');
    for (const [series, last] of signals) signals.set(series, { ...last, value: null, raw });
    for (const value of exchange.error ? [] : valuesIn(attribute, exchange)) {
      const signal = { ...value, source, metric: attribute, pinned: name, raw };
      signals.set(seriesOf(signal), signal);
    }
    driver.sample([...signals.values()]);
  };

  const choose = async ({ wire, job }: ActionCall): Promise<string> => {
    job.step('Reading the controller’s list of attributes');
    const readable = required(await replies.fetch(wire, get('HELP'))).items.filter(({ access }) =>
      access.includes('r'),
    );
    const choices = readable.map(({ name, summary }) => ({ value: name, label: `${name}: ${summary}` }));
    const params = [param('attribute', 'Attribute', { kind: 'choice', choices })];
    return (await job.ask({ kind: 'form', title: 'Plot an attribute', params })).attribute ?? '';
  };

  const pin = async (call: ActionCall): Promise<JobResult> => {
    const { wire, values } = call;
    const target = values.node ? roster.reachable.find(({ id }) => id === values.node) : roster.own;
    if (!target) throw badInput(`Node ${values.node} is not in contact.`, 'Check its power and its fibre.');
    if (pinned.size >= MAX_PINS) throw badInput(`${MAX_PINS} attributes are pinned already.`, 'Unpin one first.');
    const attribute = (values.attribute || (await choose(call))).trim().replace(/ +/g, ' ').toUpperCase();
    const line = readOwn(attribute);
    if (touchesSecret(axellCatalog, line)) throw badInput(`${attribute} holds a secret.`, 'Choose another attribute.');
    const exchange = await wire.send(line, { node: target.unit });
    if (exchange.error) throw new Fault(exchange.error);
    if (valuesIn(attribute, exchange).length === 0) {
      const message = `${attribute} gives no number to plot: it answered "${exchange.lines.join(' ')}".`;
      throw badInput(message, `Type INF ${attribute} to see what it holds.`);
    }
    const name = `${target.id} ${attribute}`;
    const added = pinned.get(name) ?? { attribute, source: target.id, unit: target.unit, signals: new Map() };
    pinned.set(name, added);
    plot(name, added, exchange);
    return verified(`${attribute} of ${target.label} is plotted.`);
  };

  const unpin = async ({ subject = '' }: ActionCall): Promise<undefined> => {
    if (!pinned.delete(subject)) throw badInput(`"${subject}" is not pinned.`, 'Unpin it from its own plot.');
    driver.update({ signal: driver.site.signal.filter((signal) => signal.pinned !== subject) });
  };

  return {
    polls: [
      {
        name: 'pins',
        panels: [],
        get everyMs() {
          return driver.attention.panels.includes('signal') ? 1000 : 5000;
        },
        async run(wire) {
          for (const { attribute, unit, signals } of [...pinned.values()]) {
            if (roster.reachable.some((each) => each.unit === unit))
              await wire.send(readOwn(attribute), { node: unit });
            else driver.sample([...signals.values()].map((signal) => ({ ...signal, value: null, raw: undefined })));
          }
        },
      },
    ],
    actions: { pin, unpin },
    observe(answer) {
      const asked = [answer.name, ...answer.args].join(' ').toUpperCase();
      for (const [name, each] of answer.verb === 'read' ? pinned : []) {
        if (each.attribute === asked && each.unit === answer.node) plot(name, each, answer);
      }
    },
    view() {
      const choices = roster.reachable.map(({ id, label }) => ({ value: id, label }));
      const node: Param = param(
        'node',
        'Node',
        { kind: 'choice', choices },
        { optional: true, initial: roster.own.id },
      );
      const params = choices.length > 1 ? [ATTRIBUTE, node] : [ATTRIBUTE];
      const help = 'Plots any attribute that answers with numbers, such as this model’s RF levels.';
      return {
        actions: [
          { id: 'pin', panel: 'signal', label: 'Pin an attribute', help, params, risk: 'read' },
          { id: 'unpin', panel: 'signal', label: 'Unpin', risk: 'read' },
        ],
      };
    },
  };
};
