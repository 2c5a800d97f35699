import {
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  LineCounter,
  parseDocument,
  type Document,
  type Node,
  type YAMLError,
} from 'yaml';
import { InputError } from './error.js';
import { LIMITS } from './limits.js';

export type Path = readonly PropertyKey[];

interface Extent {
  readonly values: number;
  readonly depth: number;
}

const TOO_DEEP = `values are nested more than ${LIMITS.documentDepth} deep. Check the brackets and indentation.`;

function explain({ code, message }: YAMLError): string {
  if (code === 'MULTIPLE_DOCS') return 'a second document starts here. Remove the "---", or use two files.';
  if (code === 'TAB_AS_INDENT') return 'YAML does not allow a tab here. Indent with spaces.';
  if (code === 'RESOURCE_EXHAUSTION') return TOO_DEEP;
  return `${message}. Check the indentation, quotes and brackets.`;
}

/** YAML or JSON text within the limits, as plain data, with the place of each value. */
export class YamlText {
  readonly data: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;
  private readonly anchors = new Map<string, Extent>();
  private aliases = 0;

  constructor(
    private readonly file: string,
    text: string,
  ) {
    // The library's own check for repeated keys takes quadratic time.
    const options = { lineCounter: this.lines, prettyErrors: false, uniqueKeys: false, merge: true };
    this.document = parseDocument(text, { ...options, logLevel: 'error' });
    const [error] = this.document.errors;
    if (error) throw new InputError(this.placeAt(error.pos[0]), explain(error));
    this.measure(this.document.contents, 0);
    try {
      this.data = this.document.toJS({ maxAliasCount: -1 });
    } catch (error) {
      throw new InputError(file, `${(error as Error).message}. Write the values out.`);
    }
  }

  /** The place of a key, or else of the nearest one above it that is written. */
  placeOf(path: Path): string {
    for (let depth = path.length; depth > 0; depth--) {
      const parent = this.document.getIn(path.slice(0, depth - 1), true);
      const node = isMap(parent)
        ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path[depth - 1])?.key
        : this.document.getIn(path.slice(0, depth), true);
      if (isNode(node) && node.range) return this.placeAt(node.range[0]);
    }
    return this.file;
  }

  /** How large a node is with its aliases written out, found without writing them out. */
  private measure(node: unknown, above: number): Extent {
    if (!isNode(node)) return { values: 1, depth: 0 };
    if (above > LIMITS.documentDepth) throw this.error(node, TOO_DEEP);
    let [values, depth] = [1, 0];
    if (isAlias(node)) {
      const anchor = this.anchors.get(node.source);
      if (!anchor)
        throw this.error(
          node,
          `no whole value before this is marked &${node.source}. Mark one, or quote this.`,
        );
      if (++this.aliases > LIMITS.documentAliases)
        throw this.error(
          node,
          `there are more than ${LIMITS.documentAliases} aliases. Write the values out.`,
        );
      ({ values, depth } = anchor);
    } else if (isCollection(node)) {
      if (node.anchor) this.anchors.delete(node.anchor);
      if (isMap(node)) this.checkKeys(node.items.map(({ key }) => key));
      for (const child of node.items.flatMap((item) => (isPair(item) ? [item.key, item.value] : [item]))) {
        const inner = this.measure(child, above + 1);
        values += inner.values;
        depth = Math.max(depth, inner.depth + 1);
      }
    }
    if (above + depth > LIMITS.documentDepth) throw this.error(node, TOO_DEEP);
    if (values > LIMITS.documentValues)
      throw this.error(node, `aliases make more than ${LIMITS.documentValues} values of this. Use fewer.`);
    if (node.anchor) this.anchors.set(node.anchor, { values, depth });
    return { values, depth };
  }

  private checkKeys(keys: readonly unknown[]): void {
    const seen = new Set<string>();
    for (const key of keys.filter(isScalar)) {
      const name = String(key.value);
      if (seen.has(name)) throw this.error(key, `"${name}" is given twice. Join the two, or remove one.`);
      seen.add(name);
    }
  }

  private error(node: Node, problem: string): InputError {
    return new InputError(this.placeAt(node.range?.[0] ?? 0), problem);
  }

  private placeAt(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.file}:${line}:${col}`;
  }
}
