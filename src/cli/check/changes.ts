/** One difference between a lock and the contracts. */
export interface Change {
  /** The member, class, enum or method, such as `Order.total`. */
  readonly subject: string;
  /** What is different, and what would happen to old data. */
  readonly what: string;
  /** Present if the change is not safe. */
  readonly fix?: string;
}

export type Report = (subject: string, what: string, fix?: string) => void;

export const isUnsafe = ({ fix }: Change): boolean => fix !== undefined;

export function lineOf({ subject, what, fix }: Change): string {
  return `${subject}: ${what}.${fix ? ` ${fix}.` : ''}`;
}
