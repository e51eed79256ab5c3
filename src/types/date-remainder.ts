/** Its constructor returns another object, so a subclass puts its private fields on that one. */
class Host {
  constructor(date: Date) {
    return date;
  }
}

/** What a Date that was read has beyond its millisecond. No listing or comparison sees it. */
export class DateRemainder extends Host {
  readonly #ms: number;
  readonly #nanos: number;

  private constructor(date: Date, nanos: number) {
    super(date);
    this.#ms = date.getTime();
    this.#nanos = nanos;
  }

  /** The Date must be new. */
  static keep(date: Date, nanos: number): Date {
    new DateRemainder(date, nanos);
    return date;
  }

  /** In nanoseconds. Undefined if the Date has none, or has been set to another time since. */
  static of(date: Date): number | undefined {
    return #ms in date && date.#ms === (date as Date).getTime() ? date.#nanos : undefined;
  }
}

export function copyDate(date: Date): Date {
  const copy = new Date(date.getTime());
  const nanos = DateRemainder.of(date);
  return nanos === undefined ? copy : DateRemainder.keep(copy, nanos);
}
