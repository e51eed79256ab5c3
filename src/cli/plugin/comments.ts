import { spaced } from '../../schema/lines.js';
import type { Location } from './descriptors.js';

function linesOf(comment: string): string[] {
  // The remains of `/**` and `///`, which compilers do not know as markers.
  const text = comment.replace(/^\*(?=\s)|^\/(?=\s)/gm, '');
  const lines = text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => line.trimEnd());
  while (lines[0] === '') lines.shift();
  while (lines.at(-1) === '') lines.pop();
  return lines.map((line) => line.replace(/^ /, ''));
}

/** `//` comments, each followed by an empty line. */
function lineComments(comments: readonly string[]): string[] {
  return comments
    .map(linesOf)
    .filter((lines) => lines.length > 0)
    .flatMap((lines) => [...lines.map((line) => `// ${line}`.trimEnd()), '']);
}

/** Every comment of an element that has no declaration of its own to document. */
export function looseComments(location: Location | undefined): string[] {
  if (!location) return [];
  const { detachedComments, leadingComments, trailingComments } = location;
  return lineComments([...detachedComments, leadingComments, trailingComments]);
}

/** The comments of an element as JSDoc, after those that stood apart from it. */
export function docComment(location: Location | undefined, deprecated = false): string[] {
  const detached = lineComments(location?.detachedComments ?? []);
  const parts = [
    location?.leadingComments,
    location?.trailingComments,
    deprecated && '@deprecated',
  ];
  const paragraphs = parts.map((comment) => linesOf(comment || ''));
  const lines = spaced(paragraphs).map((line) => line.replaceAll('*/', '*\\/'));
  if (lines.length <= 1) return [...detached, ...lines.map((line) => `/** ${line} */`)];
  return [...detached, '/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'];
}
