// Ways to copy out what one object holds, and to write it back.

type Fields = Record<string, unknown>;

export interface Copier {
  /** Null if the object no longer fits this copier, as when it has gained a field. */
  copy(object: never): readonly unknown[] | null;
  putBack(object: never, contents: readonly unknown[]): void;
}

const NOTHING: readonly unknown[] = [];

/** A list that starts with so many numbers is a row of counters. */
const ENOUGH_NUMBERS = 24;

function holdsOnlyNumbers(list: readonly unknown[]): boolean {
  for (let i = 0; i < list.length && i < ENOUGH_NUMBERS; i++) if (typeof list[i] !== 'number') return false;
  return true;
}

const LIST: Copier = {
  copy: (list: unknown[]) => (list.length === 0 ? NOTHING : list.slice()),
  putBack(list: unknown[], contents) {
    if (list.length !== contents.length) list.length = contents.length;
    for (let i = 0; i < contents.length; i++) list[i] = contents[i];
  },
};

/** The same as for any list, but V8 makes a loop far quicker when it meets only numbers. */
const NUMBER_LIST: Copier = {
  copy: (list: unknown[]) => (holdsOnlyNumbers(list) ? list.slice() : null),
  putBack(list: number[], contents: readonly number[]) {
    if (list.length !== contents.length) list.length = contents.length;
    for (let i = 0; i < contents.length; i++) list[i] = contents[i]!;
  },
};

const TYPED_ARRAY: Copier = {
  copy: (array: unknown[]) => array.slice(),
  putBack: (array: Float64Array, contents: readonly number[]) => array.set(contents),
};

const MAP: Copier = {
  copy: (map: Map<unknown, unknown>) => (map.size === 0 ? NOTHING : [...map].flat()),
  putBack(map: Map<unknown, unknown>, contents) {
    if (map.size > 0) map.clear();
    for (let i = 0; i < contents.length; i += 2) map.set(contents[i], contents[i + 1]);
  },
};

const SET: Copier = {
  copy: (set: Set<unknown>) => [...set],
  putBack(set: Set<unknown>, contents) {
    set.clear();
    for (const member of contents) set.add(member);
  },
};

/** A class's field may first be set after the copy. It stays, as undefined, for later copies to restore. */
function dropLaterFields(record: Fields, kept: number): void {
  for (const key of Object.keys(record).slice(kept)) {
    if (record.constructor === Object) delete record[key];
    else record[key] = undefined;
  }
}

const ANY_RECORD: Copier = {
  copy: (record: Fields) => Object.values(record),
  putBack(record: Fields, contents) {
    dropLaterFields(record, contents.length);
    Object.keys(record).forEach((key, i) => (record[key] = contents[i]));
  },
};

/** Code that names each field runs several times as fast as a loop over them. */
function generatedCopier(keys: readonly string[]): Copier {
  const fields = keys.map((key) => `record[${JSON.stringify(key)}]`);
  const counting = 'let count = 0; for (const key in record) count++;';
  const source = `return {
    copy(record) { ${counting} return count === ${keys.length} ? [${fields.join()}] : null; },
    putBack(record, contents) {
      ${counting} if (count > ${keys.length}) dropLaterFields(record, ${keys.length});
      ${fields.map((field, i) => `${field} = contents[${i}];`).join('')}
    },
  }`;
  try {
    return (new Function('dropLaterFields', source) as (drop: typeof dropLaterFields) => Copier)(
      dropLaterFields,
    );
  } catch (error) {
    // A web page's security policy may forbid generated code.
    if (error instanceof EvalError) return ANY_RECORD;
    throw error;
  }
}

const recordCopiers = new Map<string, Copier>();

/** True if what the copier gives can hold no object. */
export function copiesOnlyNumbers(copier: Copier): boolean {
  return copier === TYPED_ARRAY || copier === NUMBER_LIST;
}

export function copierFor(object: object): Copier {
  if (ArrayBuffer.isView(object)) return TYPED_ARRAY;
  if (Array.isArray(object)) return object.length > 0 && holdsOnlyNumbers(object) ? NUMBER_LIST : LIST;
  if (object instanceof Map) return MAP;
  if (object instanceof Set) return SET;
  const keys = Object.keys(object);
  const name = JSON.stringify(keys);
  let copier = recordCopiers.get(name);
  if (!copier) recordCopiers.set(name, (copier = generatedCopier(keys)));
  return copier;
}
