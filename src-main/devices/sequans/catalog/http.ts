import { choices } from '#shared/catalog/values';
import {
  at,
  bare,
  caution,
  custom,
  flag,
  GIVEN,
  noneOf,
  num,
  optional,
  pick,
  rows,
  str,
  topic,
  urc,
  word,
} from '../../at';
import { host, TAKES_DATA } from './sockets';

const profile = num('profile', 'Profile', { min: 0, max: 2, initial: '0' });
export const resource = str('resource', 'Path', {
  pattern: '/[!-~]*',
  expects: 'a path that starts with /, with no spaces',
  initial: '/',
});
// An Authorization header or an API key is the usual reason to give one.
const header = str('header', 'Extra header line', { secret: true });

export const httpSetup = optional(
  host,
  num('port', 'Port', { min: 1, max: 65535 }),
  pick('authentication', 'Authentication', { 0: 'None', 1: 'Basic' }),
  str('user', 'User name'),
  str('password', 'Password', { secret: true }),
  flag('tls', 'HTTPS'),
  num('timeoutS', 'Wait for the server', { min: 1, max: 120, unit: 's' }),
  num('cid', 'Data context', { min: 1, max: 8 }),
);

export const http = topic('HTTP', [
  at('+SQNHTTPCFG', {
    summary: 'The server, login and data context of an HTTP profile',
    section: '11.1',
    keywords: ['web', 'https', 'tls', 'ssl'],
    notes: 'Kept across restarts. Giving the profile alone returns it to its defaults, which use data context 3.',
    set: [profile, ...httpSetup],
    read: rows('profiles', 'Profiles', [profile, ...httpSetup]),
    cautions: [
      caution("The profile's server and login are erased.", noneOf(httpSetup)),
      caution('A host that uses this profile then sends its requests to that server.', { host: GIVEN }),
    ],
  }),
  at('+SQNHTTPQRY', {
    summary: 'Make a GET, HEAD or DELETE request',
    section: '11.2',
    keywords: ['web', 'fetch', 'download'],
    notes: "The server's answer comes later, as +SQNHTTPRING.",
    set: {
      params: [
        profile,
        pick('method', 'Method', { 0: 'GET', 1: 'HEAD', 2: 'DELETE' }, { initial: '0' }),
        resource,
        ...optional(header),
      ],
      consequence: "Sends a request to the profile's server over the mobile network.",
      timeoutMs: 125_000,
    },
  }),
  at('+SQNHTTPRCV', {
    summary: 'Take the body of the answer that +SQNHTTPRING announced',
    section: '11.3',
    keywords: ['web', 'response', 'read'],
    answers: 'any',
    set: {
      params: [
        profile,
        num('maxBytes', 'At most', {
          min: 64,
          max: 1500,
          unit: 'bytes',
          special: choices({ 0: 'All of it' }),
          optional: true,
        }),
      ],
      reply: custom([bare('body', 'Body')], ({ lines }) =>
        lines[0]?.startsWith('<<<') ? { body: lines.join('\n').slice(3) } : null,
      ),
      textAfter: '<<<',
      timeoutMs: 30_000,
    },
    cautions: [caution(TAKES_DATA)],
  }),
  at('+SQNHTTPSND', {
    summary: 'Make a POST or PUT request with a body',
    section: '11.5',
    keywords: ['web', 'upload'],
    notes: "The server's answer comes later, as +SQNHTTPRING.",
    set: {
      params: [
        profile,
        pick('method', 'Method', { 0: 'POST', 1: 'PUT' }, { initial: '0' }),
        resource,
        num('bytes', 'Length', { min: 1, unit: 'bytes' }),
        ...optional(
          str('contentType', 'Content type', {
            help: '0 form, 1 plain text, 2 bytes, 3 multipart, each with an optional :extension; or a type in full.',
          }),
          header,
        ),
      ],
      payload: bare('body', 'Body', { multiline: true }),
      payloadLength: 'bytes',
      prompt: '>>>',
      consequence: "Sends data to the profile's server over the mobile network.",
      timeoutMs: 125_000,
    },
  }),
  urc('+SQNHTTPRING', 'An HTTP server has answered, or its time is up', [
    profile,
    num('status', 'HTTP status', { special: choices({ 0: 'No answer' }) }),
    str('contentType', 'Content type'),
    num('bytes', 'Content length', { unit: 'bytes' }),
  ]),
]);

const kind = word('kind', 'Kind', { certificate: 'Certificate' }, { initial: 'certificate' });
const place = num('index', 'Index', { min: 0, max: 19 });

export const certificates = topic('Certificates', [
  at('+SQNSNVR', {
    summary: 'Show one stored certificate, or all of them',
    section: '12.1',
    keywords: ['tls', 'x.509', 'expiry', 'nvm'],
    set: {
      params: [kind, ...optional(place)],
      reply: rows('certificates', 'Certificates', [
        kind,
        place,
        str('issuer', 'Issuer'),
        str('serial', 'Serial number'),
        str('subject', 'Subject'),
        str('validFrom', 'Valid from'),
        str('validTo', 'Valid to'),
        str('signatureAlgorithm', 'Signature algorithm'),
        str('signature', 'Signature'),
        str('thumbprintAlgorithm', 'Thumbprint algorithm'),
        str('thumbprint', 'Thumbprint'),
      ]),
      risk: 'read',
    },
  }),
  at('+SQNSNVW', {
    summary: 'Store a certificate, or remove one',
    section: '12.2',
    keywords: ['tls', 'x.509', 'pem', 'key', 'nvm'],
    notes: 'Kept across restarts and upgrades. A private key that has a password is refused.',
    set: {
      params: [kind, place, num('bytes', 'Length', { min: 1, unit: 'bytes', special: choices({ 0: 'Remove it' }) })],
      payload: bare('pem', 'Certificate, as PEM', { multiline: true, secret: true, optional: true }),
      payloadLength: 'bytes',
      consequence: 'Replaces what is stored at that index. Secure connections that rely on it may fail.',
      timeoutMs: 20_000,
    },
  }),
]);
