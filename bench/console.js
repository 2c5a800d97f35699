// The console's limits, in real Chromium: the size and opening time of reports, and 100,000 packets.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { serveConsole } from '../dist/src/cli/view/server.js';
import { builtIn } from '../dist/telemetry/built-in.js';
import { launchChromium, noBrowser } from '../test/support/browser.js';
import { binOf, ROOT, show } from './support/measure.js';

const PACKETS = 100_000;
const SCENARIOS = {
  'storm, 64 tiles': 'duration: 30 min\ntiles: { count: 64, swap: 50 ms }\nenvironment: { upsetRate: 20 /s }',
  'unprotected, 30,000 failures': 'duration: 1 year\nmode: parallel\nenvironment: { upsetRate: 1900 /day }',
};
const TELEMETRY = `duration: ${PACKETS * 20} s
sensor: true
telemetry: { period: 20 s }
environment: { upsetRate: 15.7 /day }`;

if (noBrowser) {
  console.log('Skipped: there is no chromium on the PATH, and CHROMIUM_PATH is not set.');
  process.exit();
}

const folder = mkdtempSync(join(tmpdir(), 'radtriad-bench-'));
const browser = await launchChromium();
// A window's own start is no part of opening a page, so one is kept open and each page gets a tab.
const tabs = await browser.newContext();
await tabs.newPage();

const within = (what, value, unit, most) => show(`${what}, ${unit}`, value, `${most} at most`, value <= most);

function simulate(name, text) {
  if (text) writeFileSync(join(folder, name), text);
  const out = join(folder, `${name}.out`);
  const { status, stderr } = spawnSync(process.execPath, [binOf(ROOT), 'simulate', name, '--out', out], {
    cwd: folder,
  });
  if (status !== 0) throw new Error(String(stderr));
  return out;
}

/** Seconds from the start of some work until the page has next been painted. */
async function timed(page, work) {
  const start = performance.now();
  await work();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  return (performance.now() - start) / 1000;
}

/** The median of five presses of a button. */
async function pressing(page, name) {
  const button = await page.getByRole('button', { name, exact: true }).elementHandle();
  const times = [];
  for (let i = 0; i < 5; i++) times.push(await timed(page, () => button.evaluate((each) => each.click())));
  return times.sort((a, b) => a - b)[2];
}

async function report(name, text) {
  const file = join(simulate(name, text), 'report.html');
  const page = await tabs.newPage();
  within(`${name}: size`, statSync(file).size / 1e6, 'MB', 5);
  within(`${name}: opening`, await timed(page, () => page.goto(pathToFileURL(file).href)), 's', 2);
  within(`${name}: zoom to a failure`, await pressing(page, 'Next failure'), 's', 0.2);
  await page.close();
}

async function station() {
  const server = await serveConsole(
    { paths: [simulate('packets', TELEMETRY)], specs: builtIn('radtriad').specs },
    0,
  );
  const page = await tabs.newPage();
  await page.addInitScript(() => {
    window.longestMs = 0;
    new PerformanceObserver((tasks) => {
      window.longestMs = Math.max(window.longestMs, ...tasks.getEntries().map(({ duration }) => duration));
    }).observe({ type: 'longtask' });
  });
  const name = `${PACKETS.toLocaleString('en')} packets`;
  const loading = await timed(page, async () => {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.getByText(`of ${name}`).waitFor({ timeout: 600_000 });
  });
  console.log(`${name}: read in ${loading.toFixed(1)} s`);
  within(
    `${name}: longest stall while reading`,
    (await page.evaluate(() => window.longestMs)) / 1000,
    's',
    0.5,
  );
  within(`${name}: step`, await pressing(page, 'Previous'), 's', 0.2);
  within(`${name}: zoom`, await pressing(page, 'Zoom in'), 's', 0.2);
  await page.close();
  server.close().closeAllConnections();
}

try {
  await report('geo-15-years');
  for (const [name, text] of Object.entries(SCENARIOS)) await report(name, text);
  await station();
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
