#!/usr/bin/env node
import { version } from '../../../package.json';

// Answered before anything else is loaded.
if (process.argv[2] === '--version') process.stdout.write(`${version}\n`);
else void import('./program').then(({ run }) => run(process.argv.slice(2)));
