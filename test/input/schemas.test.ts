import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { jsonSchemas, schemaFile } from '../../scripts/schemas.js';
import { ROOT } from '../support/cli.js';

const FOLDERS = { scenario: 'examples', study: 'examples/studies', definition: 'examples/definitions' };

describe.each(jsonSchemas())('the JSON Schema of a %s', (kind, schema) => {
  test('is up to date (else run: npm run build && node scripts/schemas.js)', () => {
    expect(JSON.parse(readFileSync(schemaFile(kind), 'utf8'))).toEqual(schema);
  });

  test('accepts the examples, but not with a mistyped key', () => {
    const validator = z.fromJSONSchema(schema);
    const names = readdirSync(join(ROOT, FOLDERS[kind])).filter((name) => name.endsWith('.yaml'));
    expect(names).not.toEqual([]);
    for (const name of names) {
      const example = parse(readFileSync(join(ROOT, FOLDERS[kind], name), 'utf8'));
      expect(validator.safeParse({ $schema: 'x', ...example }).error, name).toBeUndefined();
      expect(validator.safeParse({ ...example, nmae: 'x' }).success, name).toBe(false);
    }
  });
});
