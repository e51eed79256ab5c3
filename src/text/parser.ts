import { abridge, describe, quote } from '../errors/describe.js';
import { Fault, tooDeep, within } from '../errors/fault.js';
import { nearName } from '../errors/suggest.js';
import { packedType } from '../json/any.js';
import { Assembler } from '../json/assembler.js';
import type { Scope } from '../json/schema-enum-names.js';
import { plainCodec } from '../schema/scalars.js';
import { hintForExtension, type ExtensionList } from '../values/extensions/listed.js';
import { LENGTH, MAX_FIELD_NUMBER, START_GROUP, tagOf } from '../wire/tags.js';
import { extensionCalled } from './extensions.js';
import { readNumber } from './numbers.js';
import { spellRoot, SUBTYPE_SLOT, UNKNOWN, type TextField, type TextMessage } from './spelling.js';
import { addUtf8, Tokens } from './tokens.js';

// This keeps the parser from the end of the stack, where V8 ends the process if it has to compile a
// regular expression.
const MOST_LEVELS = 1600;

const CLOSERS: Readonly<Record<string, string | undefined>> = { '{': '}', '<': '>' };
const TYPE_URL = /^\[((?:[^%]|%[\da-fA-F]{2})+\/[\w.]+)\]$/;
/** The slot of a message that reads as an `unknownSubType`, which keeps all unknown fields. */
const UNKNOWN_SUBTYPE = Symbol();
const NOWHERE = { byte: (): void => {} };

/** A packed field that is open, since the next field may be another of its items. */
interface Run {
  readonly field: TextField;
  /** Undefined while the one item so far is held back. */
  body?: number;
  first?: unknown;
}

/** Turns text into the bytes of its message. A fault is at `tokens.at`. */
export class Parser {
  readonly tokens: Tokens;
  readonly out = new Assembler();
  /** The parse fails at the field that reaches this position of the draft. */
  stop = Infinity;
  private depthLeft: number;
  private levelsLeft = MOST_LEVELS;
  /** The content of an Any stays bytes, so no field of it is lost. */
  private isInAny = false;
  /** Whether the message that has just ended reads as an `unknownSubType`. */
  private wasUnknownSubType = false;
  private run: Run | undefined;

  constructor(
    text: string,
    private readonly scope: Scope,
    private readonly ignoresUnknown: boolean,
    private readonly extensions: ExtensionList | undefined,
  ) {
    this.tokens = new Tokens(text);
    this.depthLeft = scope.root.limits.maxDepth;
  }

  parse(): void {
    this.fields(spellRoot(this.scope.root, this.scope.snapshot), '');
  }

  /** Without a message, the fields are skipped. */
  private fields(message: TextMessage | undefined, closer: string): void {
    const { tokens } = this;
    const depth = !message || message.plan || message === UNKNOWN ? 1 : 0;
    if ((this.depthLeft -= depth) < 0 || --this.levelsLeft < 0) tooDeep();
    const taken = new Map<unknown, string>();
    while (!tokens.take(closer)) {
      const name = tokens.name(closer ? `a field or ${closer}` : 'a field');
      const field =
        message && (message.byName.get(name) ?? extensionCalled(name, message, this.extensions));
      if (this.run?.field !== field) this.endRun();
      if (field) {
        takeSlot(taken, field.slot, name);
        try {
          this.field(field);
        } catch (error) {
          throw within(error, `.${name}`);
        }
        if (field.isSubType && this.wasUnknownSubType) taken.set(UNKNOWN_SUBTYPE, name);
      } else if (message?.isAny && TYPE_URL.test(name)) {
        for (const slot of [1, 2]) takeSlot(taken, slot, name);
        this.any(name.slice(1, -1));
      } else if (message) this.unknown(message, name, taken);
      else this.skip(tokens.take(':'));
      if (!tokens.take(',')) tokens.take(';');
    }
    this.endRun();
    this.wasUnknownSubType = taken.has(UNKNOWN_SUBTYPE);
    this.depthLeft += depth;
    this.levelsLeft++;
  }

  private field(field: TextField): void {
    const { tokens, out } = this;
    const { at } = tokens;
    if (!tokens.take(':') && field.codec) tokens.unexpected('a colon');
    if (field.slot !== undefined || !tokens.take('[')) this.value(field, at);
    else if (!tokens.take(']')) {
      do this.value(field, (tokens.peek(), tokens.at));
      while (tokens.take(','));
      tokens.expect(']', 'a comma or ]');
    } else if (field.packsFrom === 2 && !this.run) {
      // protobuf-net tells an empty packed list from an absent one.
      out.close(this.open(field.tag >>> 3));
    }
  }

  private value(field: TextField, at: number): void {
    const { tokens, out } = this;
    if (field.inner) this.message(field.inner(), field.tag, at);
    else if (field.codec!.wireType === LENGTH) this.string(field.tag >>> 3);
    else {
      const value = readNumber(tokens, field, this.scope);
      if (field.packsFrom) this.pack(field, value);
      else {
        out.tag(field.tag);
        out.number(field.codec!.write, value);
      }
    }
    this.checkStop(at);
  }

  private checkStop(at: number): void {
    if (this.out.pos < this.stop) return;
    this.tokens.at = at;
    throw new Fault('MALFORMED', 'this is the field that was looked for');
  }

  private open(number: number): number {
    this.out.tag(tagOf(number, LENGTH));
    return this.out.open();
  }

  private string(number: number): void {
    const body = this.open(number);
    this.tokens.string(this.out);
    this.out.close(body);
  }

  private message(message: TextMessage, tag: number, at: number): void {
    const { tokens, out } = this;
    const closer = CLOSERS[tokens.peek()] ?? tokens.unexpected('{');
    out.tag(tag);
    const body = (tag & 7) === LENGTH ? out.open() : undefined;
    this.checkStop(at);
    tokens.take(tokens.peek());
    this.fields(message, closer);
    if (body) out.close(body);
    else out.tag(tag + 1);
  }

  /** Packs as the serializer does, so that the content of an Any has the bytes that it had. */
  private pack(field: TextField, value: unknown): void {
    const { write } = field.codec!;
    if (!this.run && field.packsFrom === 2) {
      this.run = { field, first: value };
      return;
    }
    const run = (this.run ??= { field });
    if (!run.body) {
      run.body = this.open(field.tag >>> 3);
      if (run.first !== undefined) this.out.number(write, run.first);
    }
    this.out.number(write, value);
  }

  private endRun(): void {
    const { run, out } = this;
    this.run = undefined;
    if (run?.body) out.close(run.body);
    else if (run) {
      out.tag(run.field.tag);
      out.number(run.field.codec!.write, run.first);
    }
  }

  private any(url: string): void {
    const { out, tokens, isInAny } = this;
    const { types, snapshot } = this.scope;
    const { at } = tokens;
    const { root } = packedType(url, types, snapshot);
    const body = this.open(1);
    for (const char of url) addUtf8(out, char.charCodeAt(0));
    out.close(body);
    tokens.take(':');
    this.isInAny = true;
    this.message(spellRoot(root, snapshot), tagOf(2, LENGTH), at);
    this.isInAny = isInAny;
  }

  /** Reads a field that is given by its number, where that is kept. Any other is skipped or refused. */
  private unknown(message: TextMessage, name: string, taken: Map<unknown, string>): void {
    const { tokens, out } = this;
    const { at } = tokens;
    const number = /^[1-9]\d*$/.test(name) && +name <= MAX_FIELD_NUMBER ? +name : 0;
    const hasColon = tokens.take(':');
    if (!number) return this.skipOrRefuse(message, name, at, hasColon);
    const next = tokens.peek();
    // Hexadecimal digits give a number its width.
    const digits = /^0x([\da-f]+)/i.exec(tokens.ahead(20))?.[1].length;
    const codec = plainCodec(digits === 8 ? 'fixed32' : digits === 16 ? 'fixed64' : 'uint64');
    const isDelimited = next === '{' || tokens.isAtString;
    const tag = tagOf(number, next === '<' ? START_GROUP : isDelimited ? LENGTH : codec.wireType);
    if (!taken.has(SUBTYPE_SLOT) && message.isUnknownSubType(tag)) {
      taken.set(SUBTYPE_SLOT, name).set(UNKNOWN_SUBTYPE, name);
    }
    const keepsUnknown =
      this.isInAny || message === UNKNOWN || message.plan?.extensible || taken.has(UNKNOWN_SUBTYPE);
    if (!keepsUnknown) return this.skipOrRefuse(message, name, at, hasColon);
    if (!hasColon && !CLOSERS[next]) tokens.unexpected('a colon');
    const known = message.byTag.get(tag);
    if (known) {
      tokens.at = at;
      throw new Fault('INVALID_VALUE', `field ${number} is declared. Write it as ${known.name}`);
    }
    if (CLOSERS[next]) this.message(UNKNOWN, tag, at);
    else if (isDelimited) this.string(number);
    else {
      out.tag(tag);
      out.number(codec.write, readNumber(tokens, { codec }, this.scope));
    }
    this.checkStop(at);
  }

  private skipOrRefuse(message: TextMessage, name: string, at: number, hasColon: boolean): void {
    if (this.ignoresUnknown || message.plan?.options.reserved?.includes(name))
      return this.skip(hasColon);
    this.tokens.at = at;
    const near = nearName(name, message.byName.keys());
    const isExtension = name[0] === '[' && !near;
    const what = isExtension ? `extension ${quote(abridge(name))}` : `field ${describe(name)}`;
    const skip = 'To skip such fields, set ignoreUnknownFields';
    const fix = isExtension
      ? `${hintForExtension(name, this.extensions)}. ${skip}`
      : near
        ? `Did you mean ${describe(near)}?`
        : skip;
    throw new Fault('INVALID_VALUE', `${message.name} has no ${what}. ${fix}`);
  }

  private skip(hasColon: boolean): void {
    const { tokens } = this;
    const isList = tokens.take('[');
    if (isList && tokens.take(']')) return;
    do {
      const closer = CLOSERS[tokens.peek()];
      if (closer) {
        tokens.take(tokens.peek());
        this.fields(undefined, closer);
      } else if (!hasColon) tokens.unexpected('a colon');
      else if (tokens.isAtString) tokens.string(NOWHERE);
      else {
        tokens.take('-');
        tokens.word('a value');
      }
    } while (isList && tokens.take(','));
    if (isList) tokens.expect(']', 'a comma or ]');
  }
}

/** A second value would replace the first, so only a repeated field may have one. */
function takeSlot(taken: Map<unknown, string>, slot: TextField['slot'], name: string): void {
  if (slot === undefined) return;
  const rival = taken.get(slot);
  if (rival === name) throw new Fault('MALFORMED', `the field ${abridge(name)} appears twice`);
  if (rival) {
    const reason = `${abridge(name)} and ${abridge(rival)} exclude each other. Remove one`;
    throw new Fault('MALFORMED', reason);
  }
  taken.set(slot, name);
}
