import { isMap, isNode, isScalar, LineCounter, parseDocument, type Document } from 'yaml';
import { z } from 'zod';
import { InputError, suggest } from './error.js';
import { textOf, type Source } from './text.js';

export type Path = readonly PropertyKey[];

/** Values from the command line that replace the document's, by dotted key. */
export type Overrides = Readonly<Record<string, string>>;

/** A mapping that refuses unknown keys, and suggests the nearest known one. */
export function mapping<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key. ${suggest(issue.keys[0]!, Object.keys(shape))}`
        : `needs a mapping with keys from: ${Object.keys(shape).join(', ')}.`,
  });
}

/** One of a few words. */
export function choice<const Word extends string>(words: readonly Word[]): z.ZodType<Word, Word> {
  return z.enum(words, {
    error: ({ input }) =>
      input === undefined
        ? `is missing. Use one of: ${words.join(', ')}.`
        : `${JSON.stringify(input)} is not known. ${suggest(String(input), words)}`,
  });
}

export function wholeNumber(least: number, most: number): z.ZodNumber {
  const error = `needs a whole number from ${least} to ${most}.`;
  return z.int({ error }).min(least, { error }).max(most, { error });
}

/** Of a union's failed branches, the one that got furthest says most about the mistake. */
function deepest(issue: z.core.$ZodIssue): { path: Path; message: string } {
  if (issue.code === 'unrecognized_keys')
    return { path: [...issue.path, issue.keys[0]!], message: issue.message };
  if (issue.code !== 'invalid_union') return issue;
  const inner = issue.errors
    .flatMap((branch) => branch.slice(0, 1))
    .filter(({ code, path }) => code !== 'invalid_type' || path.length > 0)
    .map(deepest)
    .sort((a, b) => b.path.length - a.path.length)[0];
  return inner ? { path: [...issue.path, ...inner.path], message: inner.message } : issue;
}

/** A YAML or JSON file that can say where each of its values stands. */
export class InputDocument {
  readonly file: string;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(
    source: Source,
    private readonly overrides: Overrides = {},
  ) {
    this.file = source.file;
    this.document = parseDocument(textOf(source), { lineCounter: this.lines, prettyErrors: false });
    const [error] = this.document.errors;
    if (error) {
      throw new InputError(
        this.placeAt(error.pos[0]),
        `${error.message}. Check the indentation, quotes and brackets.`,
      );
    }
    for (const [key, text] of Object.entries(overrides)) this.override(key, text);
  }

  read<Value>(schema: z.ZodType<Value>): Value {
    const result = schema.safeParse(this.toData());
    if (result.success) return result.data;
    // A mistyped key also makes the right one missing; the former is the cause.
    const { issues } = result.error;
    const { path, message } = deepest(issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]!);
    throw this.error(path, message);
  }

  error(path: Path, problem: string): InputError {
    const key = path.map(String).join('.');
    const set = Object.keys(this.overrides).find(
      (each) => `${key}.`.startsWith(`${each}.`) || each.startsWith(`${key}.`),
    );
    if (set !== undefined) return new InputError(`--set ${set}`, problem);
    return new InputError(key ? `${this.placeOf(path)}: ${key}` : this.file, problem);
  }

  private toData(): unknown {
    try {
      return this.document.toJS() ?? {};
    } catch (error) {
      throw new InputError(
        this.file,
        `${(error as Error).message}. Write the values out instead of aliases.`,
      );
    }
  }

  private override(key: string, text: string): void {
    const value = parseDocument(text);
    const path = key.split('.');
    try {
      this.document.contents ??= this.document.createNode({});
      this.document.setIn(path, value.errors.length === 0 ? value.toJS() : text);
    } catch {
      throw new InputError(
        `--set ${key}`,
        `"${path.slice(0, -1).join('.')}" is not a mapping in ${this.file}. Set it whole.`,
      );
    }
  }

  private placeOf(path: Path): string {
    for (let depth = path.length; depth > 0; depth--) {
      const parent = this.document.getIn(path.slice(0, depth - 1), true);
      const node = isMap(parent)
        ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path[depth - 1])?.key
        : this.document.getIn(path.slice(0, depth), true);
      if (isNode(node) && node.range) return this.placeAt(node.range[0]);
    }
    return this.file;
  }

  private placeAt(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.file}:${line}:${col}`;
  }
}
