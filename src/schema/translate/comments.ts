import type { Comments } from './description.js';
import type { Location } from './descriptors.js';

/** Without the remains of `/**` and `///`, which compilers do not know as markers. */
function textOf(comment: string): string {
  return comment
    .replace(/^[*/](?=\s)/gm, '')
    .replace(/^ /gm, '')
    .replace(/^\s*\n/, '')
    .trimEnd();
}

/** Every comment of an element that has no declaration of its own to document. */
export function notesOf(location: Location | undefined): string[] {
  if (!location) return [];
  const { detachedComments, leadingComments, trailingComments } = location;
  return [...detachedComments, leadingComments, trailingComments].map(textOf);
}

interface Element {
  readonly comments: Location | undefined;
  readonly descriptor: { readonly options?: { readonly deprecated: boolean } };
}

export function commentsOf({ comments, descriptor }: Element): Required<Comments> {
  const paragraphs = comments ? [comments.leadingComments, comments.trailingComments] : [];
  return {
    doc: paragraphs.map(textOf).filter(Boolean).join('\n\n'),
    notes: comments?.detachedComments.map(textOf) ?? [],
    isDeprecated: !!descriptor.options?.deprecated,
  };
}
