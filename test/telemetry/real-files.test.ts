import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseDefinition } from '../../src/input/definition/definition.js';
import { inTimeOrder } from '../../telemetry/raw-files.js';
import { scanBytes } from '../../telemetry/stream.js';
import { ROOT } from '../support/cli.js';
import { data, noData } from '../support/shared.js';

const source = (file) => ({ file, bytes: readFileSync(file) });
const example = (name) => readFileSync(`${ROOT}/examples/definitions/${name}.yaml`, 'utf8');
const define = (text) => parseDefinition({ file: 'd.yaml', bytes: Buffer.from(text) });
const fieldsOf = (definition, file) =>
  scanBytes(definition, [source(data(file))]).records.map(({ fields }) => fields);

test.skipIf(noData)('ASTRO 2013: 132 records and no false window', () => {
  const records = fieldsOf(define(example('astro-2013')), 'hasp/astro-2013.raw');
  const heights = records.map(({ height }) => height);
  expect([records.length, records[0].clock, records.at(-1).clock]).toEqual([132, 38000632, 41758568]);
  expect([Math.min(...heights), Math.max(...heights)]).toEqual([33720, 34817]);
});

test.skipIf(noData)('MiniPIX 2018: lines are joined across 57 files, and messages reported', () => {
  const names = readdirSync(data('hasp/minipix-2018')).reverse();
  const files = inTimeOrder(names, String).map((name) => source(data('hasp/minipix-2018', name)));
  const { records, reports, account } = scanBytes(define(example('minipix-2018')), files);
  // The last is cut between its CR and LF.
  expect(records).toHaveLength(23948 + 1);
  expect(reports.filter(({ sample }) => sample && Buffer.from(sample).includes('[M]'))).toHaveLength(5);
  expect(account.bytes).toBe(files.reduce((sum, { bytes }) => sum + bytes.length, 0));
});

test.skipIf(noData)('JPSS-1: 7,200 packets, by the example, by its CSV and by its first fields alone', () => {
  const first = { sequenceCount: 2606, DOY: 23109, MSEC: 7 };
  const rest = { USEC: 137, ADGPSPOSX: 6389695.5, ADCFAQ1: -0.2163526564836502 };
  for (const [definition, expected] of [
    [define(example('jpss1')), { ...first, ...rest }],
    [parseDefinition(source(data('ccsds/jpss1-fields.csv'))), { ...first, ...rest }],
    [
      define('framing: {kind: ccsds, apid: 11}\nfields: [{name: DOY, type: u16}, {name: MSEC, type: u32}]'),
      first,
    ],
  ]) {
    const records = fieldsOf(definition, 'ccsds/jpss1.dat');
    expect(records).toHaveLength(7200);
    expect(records[0]).toMatchObject(expected);
  }
});

test.skipIf(noData).each(['12', '21', '123', '321', '1234', '4321', '12345678', '87654321'])(
  'byte order %s',
  (order) => {
    const text = example('byte-order')
      .replace('u32', `u${8 * order.length}`)
      .replace("'4321'", order);
    const rows = fieldsOf(define(text), `ccsds/byteorder_${order}.bin`).map(({ values }) => values.join(','));
    expect(rows).toEqual(
      readFileSync(data(`ccsds/byteorder_${order}.csv`), 'utf8')
        .trim()
        .split(/\r?\n/),
    );
  },
);
