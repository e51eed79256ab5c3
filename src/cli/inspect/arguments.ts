import { PrefixStyle } from '../../framing/prefix.js';
import { refuse, type Arguments } from '../command.js';

export const HELP = `Usage: protocontract inspect [FILE] [options]

Shows the fields of a Protocol Buffers message, and the bytes that each takes.
It needs no schema, but can use one.
Without FILE, or with -, it reads standard input.
Bytes may be pasted as programs print them: <Buffer 08 01>, [8, 1], a C# array,
or the output of xxd or hexdump -C.

Options:
  --hex              The input is hexadecimal text
  --base64           The input is base64 or base64url text
  --prefix STYLE     The input is a series of messages, each after its length:
                     base128, fixed32 or fixed32-big-endian
  --descriptors SET  Name the fields by this file, from buf build -o or protoc -o
  --type NAME        The full name of the message in it, such as shop.v1.Order
  --json             Print the message as JSON. It needs --descriptors
  --text             Print the message in the text format. It needs --descriptors

Exit codes:
  0  All of the input was read
  1  The bytes are damaged or too many; what could be read is shown
  2  The arguments are wrong, or the file or its text cannot be read

Examples:
  protocontract inspect order.bin
  echo 08 96 01 | protocontract inspect --hex
  protocontract inspect orders.log --prefix base128
  protocontract inspect order.bin --descriptors shop.binpb --type shop.v1.Order --json
`;

export type Encoding = 'raw' | 'hex' | 'base64';

/** Which message of which set the input is, and how to show it. */
export interface Typing {
  readonly descriptors: string;
  readonly type: string;
  readonly form: 'table' | 'json' | 'text';
}

export interface Inspection {
  /** Undefined for standard input. */
  readonly file: string | undefined;
  readonly encoding: Encoding;
  readonly style: PrefixStyle;
  readonly typing: Typing | undefined;
}

const STYLES = new Map<string, PrefixStyle>([
  ['base128', PrefixStyle.Base128],
  ['fixed32', PrefixStyle.Fixed32],
  ['fixed32bigendian', PrefixStyle.Fixed32BigEndian],
]);

export const OPTIONS = {
  hex: { type: 'boolean' },
  base64: { type: 'boolean' },
  prefix: { type: 'string' },
  descriptors: { type: 'string' },
  type: { type: 'string' },
  json: { type: 'boolean' },
  text: { type: 'boolean' },
} as const;

export function parseArguments({ values, positionals }: Arguments<typeof OPTIONS>): Inspection {
  const [file, ...rest] = positionals;
  if (rest.length > 0) refuse(`expected one file, got ${rest.length + 1}`);
  if (values.hex && values.base64) refuse('expected --hex or --base64, got both');
  const { prefix } = values;
  // The spelling of PrefixStyle, `Fixed32BigEndian`, works too.
  const style =
    prefix === undefined ? PrefixStyle.None : STYLES.get(prefix.toLowerCase().replaceAll('-', ''));
  if (style === undefined) {
    refuse(`expected --prefix to be base128, fixed32 or fixed32-big-endian, got "${prefix}"`);
  }
  const encoding = values.hex ? 'hex' : values.base64 ? 'base64' : 'raw';
  return { file: file === '-' ? undefined : file, encoding, style, typing: typingOf(values) };
}

function typingOf({
  descriptors,
  type,
  json,
  text,
}: Arguments<typeof OPTIONS>['values']): Typing | undefined {
  if (json && text) refuse('expected --json or --text, got both');
  const form = json ? 'json' : text ? 'text' : 'table';
  if (descriptors === undefined) {
    if (type === undefined && form === 'table') return undefined;
    refuse(`--${form === 'table' ? 'type' : form} needs --descriptors, with the schema's file`);
  }
  if (type === undefined) refuse("--descriptors needs --type, with the message's full name");
  return { descriptors, type, form };
}
