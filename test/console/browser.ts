import { existsSync } from 'node:fs';
import { AxeBuilder } from '@axe-core/playwright';
import { chromium } from 'playwright-core';

export const chromiumPath = [
  process.env.CHROMIUM_PATH,
  '/usr/bin/chromium',
  '/usr/bin/chromium-browser',
  '/usr/bin/google-chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
].find((path) => path && existsSync(path));

/** Chromium, with a record of every script error, dialog and breach of the content policy. */
export async function openBrowser(apiUrl) {
  const browser = await chromium.launch({ executablePath: chromiumPath });
  const mishaps = [];

  async function signIn(key, path = '/') {
    const page = await (await browser.newContext({ baseURL: apiUrl })).newPage();
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => mishaps.push(error.message));
    page.on('dialog', (dialog) => mishaps.push('a dialog') && dialog.dismiss());
    page.on('console', (message) => {
      if (/Content.Security.Policy/i.test(message.text())) mishaps.push(message.text());
    });
    await page.goto(path);
    await page.getByLabel('Your key').fill(key);
    await press(page, 'Sign in');
    return page;
  }
  return { signIn, mishaps, close: () => browser.close() };
}

/** Clicks the button or link, and waits for the page that it leads to. */
export async function press(page, name, within = page) {
  const target = within
    .getByRole('button', { name, exact: true })
    .or(within.getByRole('link', { name, exact: true }));
  await Promise.all([page.waitForEvent('load'), target.first().click()]);
}

/** Types into, or chooses from, each field by the start of its label. */
export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) {
    const field = page.locator('main').getByLabel(new RegExp(`^\\s*${label}`));
    if (value === true) await field.check();
    else if (typeof value === 'object') await field.selectOption(value);
    else await field.fill(value);
  }
}

export async function accessibilityFaults(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`);
}

export const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ').trim();

export async function upload(page, name, content) {
  await page.goto('/console/files');
  const file = { name, mimeType: 'text/plain', buffer: Buffer.from(content) };
  await page.getByLabel('Send in a file').setInputFiles(file);
  await page.getByRole('button', { name: 'Upload' }).click();
}

/** Opens each page of the console in turn, and lists what axe finds there. */
export async function faultsOn(page, paths) {
  const faults = [];
  for (const path of paths) {
    const status = (await page.goto(`/console${path}`)).status();
    const found = status === 200 ? await accessibilityFaults(page) : [status];
    faults.push(...found.map((fault) => `${path}: ${fault}`));
  }
  return faults;
}
