// From a Laplace transform back to time, by the Fourier series of the damped function. Times are taken an octave at a
// time, (end / 2, end], with the period 2·end: that keeps them far from the kink at t = 0 and from its periodic copy.
import { normalCdf } from "../../numerics/normal";
import type { Complex } from "./march";

/** The damping over one period. The next period adds e^(−16) of its values, which is the aliasing error. */
const DAMPING = 16;
/** The series fades out over at least this many terms, so that a kink spoils only the times near it. */
const FADE = 44;
const FADE_SCORE = 6;

export function octaveEnd(time: number): number {
  return 2 ** Math.ceil(Math.log2(time));
}

/** Where the k-th term needs the transform. */
export function frequency(end: number, k: number): Complex {
  return { re: DAMPING / (2 * end), im: (Math.PI * k) / end };
}

/** The weights of the first `count` terms. */
export function fadingWeights(count: number): number[] {
  const width = Math.max(FADE, count / 2);
  return Array.from({ length: count }, (_, k) => normalCdf(FADE_SCORE * ((2 * (count - k)) / width - 1)) / (k ? 1 : 2));
}

/** The weighted series. Its real part is the function; its modulus is an envelope, which has no chance zeros. */
export function seriesAt(terms: readonly Complex[], weights: readonly number[], end: number, time: number): Complex {
  const angle = (Math.PI * time) / end;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let [re, im] = [0, 0];
  for (let k = weights.length - 1; k >= 0; k--) {
    const turned = re * cos - im * sin;
    im = re * sin + im * cos + weights[k] * terms[k].im;
    re = turned + weights[k] * terms[k].re;
  }
  const scale = Math.exp((DAMPING * time) / (2 * end)) / end;
  return { re: scale * re, im: scale * im };
}
