// The globals of Node that the library, tslab and the kernel use. This file must be loaded before them.
import { Buffer } from "node:buffer";

// A timer would do, but a browser holds nested timers back by 4 ms, which would slow a loop of awaits.
const channel = new MessageChannel();
const waiting = new Map<number, () => void>();
let lastId = 0;

channel.port1.onmessage = ({ data: id }: MessageEvent<number>) => {
  const task = waiting.get(id);
  waiting.delete(id);
  task?.();
};

Object.assign(globalThis, {
  Buffer,
  // tslab chooses the JavaScript that cells may use by Node's version.
  process: { version: "v20.0.0", env: {}, cwd: () => "/" },
  setImmediate(task: () => void): number {
    lastId++;
    waiting.set(lastId, task);
    channel.port2.postMessage(lastId);
    return lastId;
  },
  clearImmediate: (id: number) => void waiting.delete(id),
});
