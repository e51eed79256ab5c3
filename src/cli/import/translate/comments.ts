import type { Comments } from '../../print/index.js';
import type { Comment } from '../description.js';

export function commentsOf({ text, obsolete }: Comment = {}, ...more: string[]): Comments {
  const doc = [text, ...more, obsolete].filter(Boolean).join('\n\n');
  return { doc, isDeprecated: obsolete !== undefined };
}
