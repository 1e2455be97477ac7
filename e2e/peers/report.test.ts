import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { expect, onTestFinished } from 'vitest';
import { scratchFolder } from '#main/testing/rig';
import { findProgram } from '../../build/programs.mjs';
import { craftport } from '../support/cli';
import { testWith } from '../support/needs';

testWith('chromium', 'pdftotext')(
  'a printed report is A4, and names its site and simulator on every page',
  async () => {
    const folder = scratchFolder();
    const [html, pdf, env] = [join(folder, 'report.html'), join(folder, 'report.pdf'), { CRAFTPORT_HOME: folder }];
    await craftport(['status', 'sim:axell?nodes=24'], env);
    await craftport(['visits', 'report', 'last', html, '--site', 'Söder "B" </style>'], env);
    const browser = await chromium.launch({ executablePath: findProgram('chromium') });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(pathToFileURL(html).href);
    await page.pdf({ path: pdf, preferCSSPageSize: true });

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
