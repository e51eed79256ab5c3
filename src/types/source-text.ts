// All that is learnt from the source of a function, because no reflection shows it. Comments, and
// the text of strings and patterns, never count.

const sourceOf = (value: object): string => Function.prototype.toString.call(value);

/** No real source can end in this way. Hermes shows `[bytecode]` for all of a program's functions. */
const NO_SOURCE = /\{\s*\[(native code|bytecode)\]\s*\}\s*$/;

export const isNative = (type: object): boolean =>
  NO_SOURCE.exec(sourceOf(type))?.[1] === 'native code';

export const hasClassSyntax = (type: object): boolean => /^class\b/.test(sourceOf(type));

/** Whether the function does nothing but return a name, as `() => Person` does. */
export const isReference = (value: object): boolean =>
  /^(\(\)=>[\w$.\x80-\uffff]+|function[\w$]*\(\)\{return[\w$.]+;?\})$/.test(
    sourceOf(value).replace(/\/\/.*|\/\*[^]*?\*\/|\s+/g, ''),
  );

/** Whether a function is `() => Type` and not a class, also after a compiler lowered both to ES5. */
export function isThunk(type: object): type is () => unknown {
  return (
    !(type as { prototype?: object }).prototype || (!hasClassSyntax(type) && isReference(type))
  );
}

const TOKEN =
  /(\s+|\/\/.*|\/\*[^]*?\*\/)|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|#?[\w$\x80-\uffff]+|[=!]=+|=>|\+\+|--|\.\.\.|[^]/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[])+\//y;
const TEMPLATE_TEXT = /[`}](?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const OPERATOR_WORD =
  /^(async|await|case|class|delete|do|else|extends|function|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

const isWord = (token = ''): boolean => /^[#\w$\x80-\uffff]/.test(token);

const unquoted = (token: string): string => token.replace(/^["']|["']$/g, '');

/** Whether the token at `at` can be the end of a value. */
const endsValue = (tokens: readonly string[], at: number): boolean =>
  /^([)\]"']|\+\+|--)/.test(tokens[at]) ||
  (isWord(tokens[at]) && (!OPERATOR_WORD.test(tokens[at]) || tokens[at - 1] === '.'));

/** The code of a class. A template becomes brackets around its expressions, and a pattern `""`. */
function tokensOf(type: object): string[] {
  const source = sourceOf(type);
  const tokens: string[] = [];
  /** For each bracket that is open, the token before it, or a backtick for a template. */
  const open: (string | undefined)[] = [];
  let isAfterValue = false;
  for (let at = 0; at < source.length;) {
    const match = (pattern: RegExp): RegExpExecArray | null => {
      pattern.lastIndex = at;
      return pattern.exec(source);
    };
    const [token, space] = match(TOKEN)!;
    let text = token;
    const before = /^[)}]$/.test(text) ? open.pop() : undefined;
    if (text === '`' || before === '`') {
      const isStart = text === '`';
      text = match(TEMPLATE_TEXT)?.[0] ?? text;
      if (isStart) tokens.push('[');
      tokens.push(text.endsWith('`') ? ']' : ',');
      if (!text.endsWith('`')) open.push('`');
    } else if (text === '/' && !isAfterValue) {
      text = match(PATTERN)?.[0] ?? text;
      tokens.push('""');
    } else if (!space) {
      if (/^[({]$/.test(text)) open.push(tokens.at(-1));
      tokens.push(text);
    }
    if (!space) {
      isAfterValue = endsValue(tokens, tokens.length - 1) && !/^(if|for|while)$/.test(`${before}`);
    }
    at += text.length;
  }
  return tokens;
}

/** Whether the code of any of the classes has one of these names, quoted as by a compiler or not. */
export const mentions = (types: readonly object[], names: readonly unknown[]): boolean =>
  types.flatMap(tokensOf).some((token) => names.includes(unquoted(token)));

/** What esbuild, tsc, Babel and SWC write for a private member, when their target has none. */
const PRIVATE_HELPERS =
  / (__privateAdd|__classPrivateField[GS]et|_classPrivate\w+InitSpec|_class_private_\w+_init)( \))? \( this /;

/** How an object is put in a WeakMap, which is what remains of those helpers after minifying. */
const WEAK_STORE = / (set|add) \( this | (?!__runInitializers)[\w$]+ \( this , [a-z_$]/i;

/** Whether instances of the class have private members of its own. Undefined where that is in doubt. */
export function hasPrivateMembers(type: object): boolean | undefined {
  if (NO_SOURCE.test(sourceOf(type))) return undefined;
  const code = ` ${tokensOf(type)
    .map((token) => (/^["']/.test(token) ? '""' : token))
    .join(' ')} `;
  const namesIn = (pattern: RegExp): string[] => [...code.matchAll(pattern)].map((each) => each[1]);
  const statics = namesIn(/ static (?:[\w*]+ )*(#\S+)/g);
  const isOwn = (name: string): boolean => !statics.includes(name);
  if (PRIVATE_HELPERS.test(code) || namesIn(/ this \. (#\S+)/g).some(isOwn)) return true;
  return WEAK_STORE.test(code) || namesIn(/ (#\S+)/g).some(isOwn) ? undefined : false;
}

/** The expression that starts at `start`. Of `(a, b)`, as compilers write for decorators, only `b`. */
function expressionAt(tokens: readonly string[], start: number): string[] {
  let [end, depth, lastOperand] = [start, 0, start];
  for (; end < tokens.length; end++) {
    const token = tokens[end];
    // A field needs no semicolon before the next member.
    const startsMember =
      end > start &&
      isWord(token) &&
      !/^in(stanceof)?$/.test(token) &&
      (endsValue(tokens, end - 1) || tokens[end - 1] === '}');
    if (depth === 0 && (startsMember || /^[,;)\]}]$/.test(token))) break;
    if (depth === 1 && token === ',' && tokens[start] === '(') lastOperand = end;
    if (depth === 0 && end > start) lastOperand = start;
    depth += +/^[([{]$/.test(token) - +/^[)\]}]$/.test(token);
  }
  return tokens.slice(depth === 0 && tokens[end - 1] === ')' ? lastOperand : start, end);
}

/**
 * Whether the classes give the property its value with no use of `this`, or of a name that was
 * itself made with `this`. False where they show no value for it.
 */
export function isMadeWithoutThis(types: readonly object[], key: string): boolean {
  const found: string[][] = [];
  const aliases = new Set(['this', 'super']);
  const usesThis = (code: string[]): boolean =>
    code.some((token, at) => aliases.has(token) && code[at - 1] !== '.');
  for (const tokens of types.map(tokensOf)) {
    tokens.forEach((token, at) => {
      const [name, isQuoted] = [unquoted(token), /^["']/.test(token)];
      // Compilers turn a field into a call, such as `__publicField(this, "save", ...)`.
      const isLowered = isQuoted && tokens[at - 1] === ',' && aliases.has(tokens[at - 2]);
      const next = at + (isQuoted && tokens[at + 1] === ']' ? 2 : 1);
      if (tokens[next] !== (isLowered ? ',' : '=')) return;
      const value = expressionAt(tokens, next + 1);
      if (name === key) found.push(value);
      else if (!isQuoted && tokens[at - 1] !== '.' && usesThis(value)) aliases.add(name);
    });
  }
  return found.length > 0 && !found.some(usesThis);
}

/** Whether two functions are the same code, though they may have closed over other values. */
export const isSameCode = (a: { name: string }, b: { name: string }): boolean =>
  sourceOf(a) === sourceOf(b) && a.name === b.name;
