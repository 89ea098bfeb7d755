// Sends what a cell prints at a pace that Jupyter takes. Its server drops output above 1,000 messages or 1 MB a second,
// averaged over three seconds, and a queue with no bound would keep the cell busy long after Interrupt.

export type StreamName = "stdout" | "stderr";

const MESSAGES = { burst: 50, perSecond: 20 };
const BYTES = { burst: 1.2e6, perSecond: 5e5 };
const LONGEST_MESSAGE = 50_000;

/** Allows a burst, and after that a steady rate. */
class TokenBucket {
  private left: number;
  private counted = performance.now();

  constructor(private readonly limit: { burst: number; perSecond: number }) {
    this.left = limit.burst;
  }

  spend(amount: number): void {
    this.left -= amount;
  }

  /** How long it takes until nothing is overspent. */
  millisecondsToWait(): number {
    const { burst, perSecond } = this.limit;
    const now = performance.now();
    this.left = Math.min(burst, this.left + (perSecond * (now - this.counted)) / 1000);
    this.counted = now;
    return Math.max(0, (-1000 * this.left) / perSecond);
  }
}

/** Blocks the thread, in a way that Interrupt can end. A browser may have no shared memory to wait on. */
function pause(milliseconds: number): void {
  const end = performance.now() + milliseconds;
  const canWait = typeof SharedArrayBuffer !== "undefined";
  for (let left = milliseconds; left > 0; left = end - performance.now())
    if (canWait) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, left);
}

/** No timer fires inside a loop, so text leaves at once while there is little of it, and in batches when there is much. */
export class Streams {
  private readonly messages = new TokenBucket(MESSAGES);
  private readonly bytes = new TokenBucket(BYTES);
  private readonly held = new Map<StreamName, string>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly send: (name: StreamName, text: string) => void) {}

  write(name: StreamName, text: string): void {
    for (let start = 0; start < text.length;) {
      // A character above U+FFFF takes two places in a string, which must stay in one message.
      const splitsCharacter = (text.codePointAt(start + LONGEST_MESSAGE - 1) ?? 0) > 0xffff;
      const end = start + LONGEST_MESSAGE + Number(splitsCharacter);
      this.hold(name, text.slice(start, end));
      start = end;
    }
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const [name, text] of this.held) {
      this.held.delete(name);
      this.send(name, text);
      this.messages.spend(1);
      this.bytes.spend(Buffer.byteLength(JSON.stringify(text)));
    }
  }

  private hold(name: StreamName, text: string): void {
    const all = (this.held.get(name) ?? "") + text;
    this.held.set(name, all);
    const wait = this.messages.millisecondsToWait();
    if (wait > 0 && all.length < LONGEST_MESSAGE) {
      this.timer ??= setTimeout(() => this.flush(), wait);
      return;
    }
    pause(this.bytes.millisecondsToWait());
    this.flush();
  }
}
