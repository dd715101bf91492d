/** Drawing more often would take processor time from the solver. */
const INTERVAL_MILLISECONDS = 250;

/** Gathers items that arrive faster than the panel can draw them, and hands them over together. */
export class Batch<T> {
  private items: T[] = [];
  private timer?: NodeJS.Timeout;

  constructor(private readonly deliver: (items: T[]) => void) {}

  add(item: T): void {
    this.items.push(item);
    this.timer ??= setTimeout(() => this.flush(), INTERVAL_MILLISECONDS);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.items.length > 0) this.deliver(this.items.splice(0));
  }
}
