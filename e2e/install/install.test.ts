// The command line as others get it: installed in an empty folder. The git URL installs the last commit.
import { execSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { ROOT, Running } from '../support/processes';

const shell = (command, cwd, env) =>
  execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, ...env } });

const sources = {
  "npm pack's file": () => {
    const folder = scratchFolder();
    shell(`npm pack --pack-destination "${folder}"`, ROOT);
    return join(folder, readdirSync(folder)[0]);
  },
  'a git URL': () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`,
};

test.each(Object.keys(sources))('installed from %s, status and serve work', async (source) => {
  const folder = scratchFolder();
  const env = { CRAFTPORT_HOME: join(folder, 'home') };
  writeFileSync(join(folder, 'package.json'), '{}');
  shell(`npm install --prefer-offline --no-audit --no-fund "${sources[source]()}"`, folder);
  expect(shell('npx --no craftport status sim:axell', folder, env)).toContain('Tunnel North');

  const host = new Running(
    process.execPath,
    [join(folder, 'node_modules/craftport/out/main/craftport.js'), 'serve', '--no-open'],
    env,
  );
  onTestFinished(() => host.stop());
  const page = await fetch(await host.printed(/http\S+/));
  expect(await page.text()).toContain('<title>Craftport</title>');
});
