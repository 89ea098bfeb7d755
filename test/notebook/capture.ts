import { afterEach, beforeEach } from "vitest";

const HOOK = Symbol.for("shockwear.display");

/** Stands in for the kernel during each test of a file. Each output is listed as its bundle, then its updates. */
export function captureOutputs() {
  const outputs = [];
  beforeEach(() => {
    outputs.length = 0;
    globalThis[HOOK] = {
      show(bundle) {
        const versions = [bundle];
        outputs.push(versions);
        return { update: (next) => versions.push(next) };
      },
    };
  });
  afterEach(() => void delete globalThis[HOOK]);
  const last = () => outputs.at(-1).at(-1);
  return { outputs, last, text: () => last()["text/plain"] };
}
