import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { expect, onTestFinished } from 'vitest';
import { rig, scratchFolder } from '#main/testing/rig';
import { PHOTO, scratchFile, Technician } from '#main/testing/walk-rig';
import { checkApi } from '#shared/api/check';
import { visitsApi } from '#shared/api/visits';
import { findProgram } from '../../build/programs.mjs';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';

async function print(html: string, pdf: string): Promise<void> {
  const browser = await chromium.launch({ executablePath: findProgram('chromium') });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(html).href);
  await page.pdf({ path: pdf, preferCSSPageSize: true });
}

testWith('chromium', 'pdftotext')(
  'a printed report is A4, and names its site and simulator on every page',
  async () => {
    const folder = scratchFolder();
    const [html, pdf, env] = [join(folder, 'report.html'), join(folder, 'report.pdf'), { CRAFTPORT_HOME: folder }];
    await craftport(['status', 'sim:axell?nodes=24'], env);
    await craftport(['visits', 'report', 'last', html, '--site', 'Söder "B" </style>'], env);
    await print(html, pdf);

    const read = (how: string): string => execFileSync('pdftotext', [how, pdf, '-'], { encoding: 'utf8' });
    expect(read('-bbox')).toMatch(/<page width="59[45][.\d]*" height="84[12][.\d]*"/);
    const pages = read('-layout').split('\f').slice(0, -1);
    expect(pages.length).toBeGreaterThan(2);
    for (const [at, text] of pages.entries()) {
      expect(text).toContain('SIMULATED DEVICE');
      expect(text).toMatch(new RegExp(`Söder "B" </style>, [\\d-]+ +Page ${at + 1} of ${pages.length}`));
    }
  },
);

testWith('chromium', 'pdftotext')(
  'the certificate of 24 nodes keeps to two A4 pages, however much is open',
  async () => {
    const home = scratchFolder();
    const site = await rig('axell', { home, watch: false, nodes: 24, logEntries: 4 });
    await site.survey();
    const long = 'A very long text, as people write one when they have the room for it. '.repeat(3).slice(0, 199);
    const person = new Technician(site);
    await person.start('fibre-system');
    for (let count = 0; count < 8; count++) await person.skip((await person.open()).key, long);
    const { data: check } = await site.finish(await site.call(checkApi.start, site.on));
    await site.send('SET LMT 30');
    const visit = site.console.visits.of(site.connection.id).id;
    const job = { at: site.clock.now(), type: 'job', title: long, ok: false, message: long };
    await site.call(visitsApi.read, { visit });
    const dark = { value: null, belowDetection: -25 };
    const levels = check.levels.map((level) => ({ ...level, planned: -12.5, ...(level.channel === 'Uplink' && dark) }));
    const planned = { ...check, type: 'check', levels };
    const written = {
      at: job.at,
      type: 'setting',
      outcome: 'Written',
      change: { unit: 'A', label: long, fields: [], lines: [] },
    };
    const events = [planned, written, { ...job, ok: true, outcome: 'verified' }, ...Array(30).fill(job)];
    const lines = events.map((event) => `${JSON.stringify(event)}\n`);
    appendFileSync(join(site.console.visits.store.folderOf(visit), 'events.jsonl'), lines.join(''));

    const [html, pdf] = [join(home, 'certificate.html'), join(home, 'certificate.pdf')];
    const names = ['site', 'technician', 'customer', 'work-order', 'company'].flatMap((flag) => [`--${flag}`, long]);
    const flags = ['--certificate', '--logo', scratchFile('logo.png', PHOTO), ...names];
    expect(await craftport(['visits', 'report', visit, html, ...flags], { CRAFTPORT_HOME: home })).toMatchObject({
      code: 0,
    });
    await print(html, pdf);
    const read = (how: string): string => execFileSync('pdftotext', [how, pdf, '-'], { encoding: 'utf8' });
    expect(read('-bbox').match(/<page width="59[45][.\d]*" height="84[12][.\d]*"/g)).toHaveLength(2);
    const text = read('-layout');
    expect(site.site.nodes).toHaveLength(25);
    for (const { id } of site.site.nodes) expect(text).toContain(id);
    expect(text).toMatch(/Not passed.*Skipped.*more points, in the appendix.*Accepted for the customer.*SHA-256/s);
  },
);
