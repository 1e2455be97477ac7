import type { Entry } from '../../at';
import { certificates, http } from './http';
import { longMessages } from './sms';
import { sockets } from './sockets';
import { adopted } from './standard';
import { configuration, deviceManagement, system } from './system';
import { upgrade } from './upgrade';

export const entries: Entry[] = [
  ...adopted,
  ...longMessages,
  ...system,
  ...configuration,
  ...sockets,
  ...http,
  ...certificates,
  ...deviceManagement,
  ...upgrade,
];
