import type { Plan } from '../layout.js';
import { allowOnly } from '../spec.js';
import { Content } from './content.js';
import { ABSENT, absent, DEFAULT_LONGEST_BYTES, INCOMPLETE, type Framing } from './framing.js';

// RFC 1055.
export const END = 0xc0;
const ESCAPE = 0xdb;
const ESCAPED_END = 0xdc;
const ESCAPED_ESCAPE = 0xdd;

const IDLE = absent('filler', undefined, 1);

function unescaped(sent: Uint8Array): Uint8Array | undefined {
  if (!sent.includes(ESCAPE)) return sent;
  const content = new Uint8Array(sent.length);
  let length = 0;
  for (let i = 0; i < sent.length; i++) {
    if (sent[i] !== ESCAPE) content[length++] = sent[i]!;
    else if (sent[++i] === ESCAPED_END) content[length++] = END;
    else if (sent[i] === ESCAPED_ESCAPE) content[length++] = ESCAPE;
    else return undefined;
  }
  return content.subarray(0, length);
}

export function slipFraming(plan: Plan): Framing {
  const { spec, path } = plan.framing;
  allowOnly(spec, ['kind', 'longest'], path, 'SLIP framing');
  const content = new Content(plan, { header: 0, delimiter: END, length: spec.longest });
  const { least, fields } = content;
  const longest = spec.longest ?? least + (content.open ? DEFAULT_LONGEST_BYTES : 0);
  const reach = 2 * Math.max(longest, DEFAULT_LONGEST_BYTES) + 1;
  const allowed = least === longest ? least : `${least} to ${longest}`;
  return {
    fields,
    marked: false,
    doubtfulBytes: 0,
    detect(bytes, at, { boundary, final }) {
      // A frame may share its opening END with the close of the one before.
      const start = bytes[at] === END ? at + 1 : at;
      if (start === at && !boundary && bytes[at - 1] !== END) return ABSENT;
      if (bytes[start] === END || (final && start === bytes.length)) return IDLE;
      const size = bytes.subarray(start, start + reach).indexOf(END);
      if (size < 0) return start + reach > bytes.length ? INCOMPLETE : ABSENT;
      const length = start + size + 1 - at;
      const inner = unescaped(bytes.subarray(start, start + size));
      if (!inner) return absent('invalid', 'a SLIP escape is wrong', length);
      const verdict =
        inner.length >= least && inner.length <= longest
          ? content.judge(inner, 0, inner.length, length, true)
          : (content.identify(inner, 0, inner.length) ??
            absent('invalid', `the frame holds ${inner.length} bytes, not ${allowed}`));
      return verdict.status === 'found' ? verdict : absent(verdict.cause, verdict.reason, length);
    },
    encode(raw) {
      const inner = new Uint8Array(content.lengthFor(raw));
      if (inner.length > longest)
        throw new RangeError(`A frame of ${inner.length} bytes is longer than ${longest}.`);
      content.write(inner, raw);
      const escaped = [...inner].flatMap((byte) =>
        byte === END ? [ESCAPE, ESCAPED_END] : byte === ESCAPE ? [ESCAPE, ESCAPED_ESCAPE] : byte,
      );
      return Uint8Array.from([END, ...escaped, END]);
    },
  };
}
