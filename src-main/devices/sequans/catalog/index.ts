import { certificates, http } from './http';
import { monitor } from './monitor';
import { longMessages } from './sms';
import { sockets } from './sockets';
import { adopted } from './standard';
import { configuration, deviceManagement, system } from './system';
import { upgrade } from './upgrade';

export const entries = [
  ...adopted,
  ...longMessages,
  ...system,
  ...monitor,
  ...configuration,
  ...sockets,
  ...http,
  ...certificates,
  ...deviceManagement,
  ...upgrade,
];
