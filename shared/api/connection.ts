import { z } from 'zod';
import type { Catalog } from '../catalog/types';
import type { Exchange, TrafficEntry, WireChunk } from '../exchange';
import type { SentLine } from '../model/outcome';
import type { Alarm, Sample, Site } from '../model/site';
import { profileSchema } from '../profile';
import { bytesSchema, type Changes, feed, following, method, onConnection, valuesSchema } from './contract';

export const connectionApi = {
  /** Answers with the connection's id at once; `console.watch` shows how the opening goes. */
  open: method('connection.open', {
    profile: profileSchema,
    /** False for one-off work: nothing is polled, and a lost link is not reopened. */
    watch: z.boolean().default(true),
    /** Detects the device even where it is known, as a simulator's is. */
    detect: z.boolean().default(false),
  }).returns<string>(),
  /** Waits until the device is at its prompt or asks for a login. Fails if it does neither. */
  ready: method('connection.ready', onConnection).returns<'idle' | 'login'>(),
  /** Opens a failed or released link again, or accepts another device on the same cable. */
  reopen: method('connection.reopen', onConnection).returns(),
  /** Frees the port for another program and keeps the tab. */
  release: method('connection.release', onConnection).returns(),
  close: method('connection.close', onConnection).returns(),
  logIn: method('connection.logIn', { ...onConnection, user: z.string(), password: z.string() }).returns(),

  /** The person's keys. Never refused for what they say. */
  type: method('connection.type', { ...onConnection, bytes: bytesSchema }).returns(),
  /**
   * One line, out of the terminal's sight. A disruptive one fails as `unconfirmed` unless `confirmed`; a caution is the
   * caller's to raise. A write is read back, and says its `outcome`.
   */
  send: method('connection.send', {
    ...onConnection,
    line: z.string(),
    node: z.string().optional(),
    payload: z.string().optional(),
    /** Follows a redirection such as `SET DNA`, as a typed line would. */
    asTyped: z.boolean().default(false),
    confirmed: z.boolean().default(false),
    /** Refuses a number that is outside the catalog's range. */
    checked: z.boolean().default(false),
    /** Given once, if the command is one that logs in as an administrator. */
    adminPassword: z.string().optional(),
    /** False where nothing may come between this line and the next. */
    readBack: z.boolean().default(true),
  }).returns<SentLine>(),
  /** Starts one of `site.actions` and answers with its job's id. The job asks to confirm a disruptive one. */
  act: method('connection.act', {
    ...onConnection,
    action: z.string(),
    /** The alarm's key, or the node's or row's id. */
    subject: z.string().optional(),
    values: valuesSchema.default({}),
  }).returns<string>(),

  /** Says which panels the person is looking at, and that they are there. `node`: whose detail is open. */
  attend: method('connection.attend', {
    ...onConnection,
    panels: z.array(z.string()),
    node: z.string().optional(),
  }).returns(),
  /** Goes on polling while the person is away, which keeps the device from logging them out. */
  keepWatching: method('connection.keepWatching', { ...onConnection, on: z.boolean() }).returns(),
  /** Reads now: the usual panels, or only those named. */
  survey: method('connection.survey', { ...onConnection, panels: z.array(z.string()).optional() }).returns<Site>(),
  /** The family's catalog with what this device adds to it. */
  catalog: method('connection.catalog', onConnection).returns<Catalog>(),
  /** Uses one of a simulator's controls. */
  simulate: method('connection.simulate', {
    ...onConnection,
    control: z.string(),
    values: valuesSchema.default({}),
  }).returns(),

  site: method('connection.site', { ...onConnection, ...following }).returns<Changes<Site>>(),
  terminal: feed<Uint8Array>('connection.terminal'),
  traffic: feed<TrafficEntry>('connection.traffic'),
  /** Of the traffic, only the person's last command. */
  typed: feed<Exchange>('connection.typed'),
  wire: feed<WireChunk>('connection.wire'),
  alarmLog: feed<Alarm>('connection.alarmLog'),
  samples: feed<Sample>('connection.samples'),
};
