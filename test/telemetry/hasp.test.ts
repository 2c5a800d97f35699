import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeGps, encodeUplink, UplinkReceiver } from '../../telemetry/hasp.js';

const MANUAL = '1234470131.649,$GPGGA,202212.00,3024.7205,N,09110.7264,W,1,06,1.69,00061,M,-025,M,,*51';
const record = (text, length = 120) => Buffer.from(`\x01\x30${text.padEnd(length, ',')}\x03\r\n`, 'latin1');

function receive(...chunks) {
  const fixes = [];
  const receiver = new UplinkReceiver((fix) => fixes.push(fix));
  return { opcodes: chunks.flatMap((chunk) => receiver.push(chunk)).map(({ opcode }) => opcode), fixes };
}

test.each([
  ['as printed', record(MANUAL)],
  ['without $', record(MANUAL.replace('$', ''))],
  ['without $ and a byte short', record(MANUAL.replace('$', ''), 119)],
])("the manual's GPS record is read %s", (_, bytes) => {
  expect(receive(bytes).fixes).toEqual([
    {
      unixSeconds: 1234470131.649,
      latitude: expect.closeTo(30 + 24.7205 / 60, 9),
      longitude: expect.closeTo(-(91 + 10.7264 / 60), 9),
      altitude: 61,
      quality: 1,
      satellites: 6,
      dilution: 1.69,
    },
  ]);
});

test('a GPS record with a changed digit is refused, and empty fields stay unknown', () => {
  expect(receive(record(MANUAL.replace('00061', '00071'))).fixes).toEqual([]);
  expect(receive(encodeGps({ unixSeconds: 5 })).fixes).toEqual([{ unixSeconds: 5, quality: 0 }]);
});

test('a GPS record is 125 bytes, and keeps a position to 0.0001 minute', () => {
  const within = (most) => fc.double({ min: -most, max: most, noNaN: true });
  fc.assert(
    fc.property(
      within(90),
      within(180),
      fc.integer({ min: -400, max: 4e7 }),
      (latitude, longitude, altitude) => {
        const bytes = encodeGps({ unixSeconds: 1.5e9, latitude, longitude, altitude });
        const [fix] = receive(bytes).fixes;
        expect(bytes).toHaveLength(125);
        expect(fix.altitude).toBe(altitude);
        for (const error of [fix.latitude - latitude, fix.longitude - longitude])
          expect(Math.abs(error)).toBeLessThan(0.51e-4 / 60);
      },
    ),
    { seed: 1 },
  );
});

test('every opcode arrives at once after a cut GPS record, byte by byte', () => {
  for (let opcode = 0; opcode < 256; opcode++) {
    const line = [...record(MANUAL).subarray(0, opcode % 125), ...encodeUplink(opcode)];
    expect(receive(...line.map((byte) => Uint8Array.of(byte)))).toEqual({ opcodes: [opcode], fixes: [] });
  }
});

test('commands for another payload, or with a wrong checksum, are ignored', () => {
  expect([...encodeUplink(0x02)]).toEqual([0x01, 0x02, 0x13, 0x02, 0x03, 0x0d, 0x0a]);
  expect(receive(encodeUplink(0x02, 5), encodeUplink(0x02).with(3, 0x01)).opcodes).toEqual([]);
});
