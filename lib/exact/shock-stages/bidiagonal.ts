// exp(A)·v for a small complex lower bidiagonal A. mathjs's expm is real, and some 1,000 times too slow for this loop.

/** Up to this norm a Taylor series on the vector is both accurate and the cheaper way. */
const SERIES_NORM = 4;
const SQUARING_NORM = 0.25;
const SQUARING_TERMS = 11;
const NEGLIGIBLE_TERM = 1e-16;

/** Holds A and v in place, so that a step allocates nothing. */
export class BidiagonalFlow {
  readonly diagonalRe: Float64Array;
  readonly diagonalIm: Float64Array;
  /** Entry n is A[n][n − 1]; entry 0 is unused. */
  readonly belowRe: Float64Array;
  readonly belowIm: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** The complex multiplications done so far, roughly. */
  work = 0;
  private readonly termRe: Float64Array;
  private readonly termIm: Float64Array;
  private readonly matrixRe: Float64Array;
  private readonly matrixIm: Float64Array;

  constructor(readonly size: number) {
    const vector = (): Float64Array => new Float64Array(size);
    [this.diagonalRe, this.diagonalIm, this.belowRe, this.belowIm] = [vector(), vector(), vector(), vector()];
    [this.re, this.im, this.termRe, this.termIm] = [vector(), vector(), vector(), vector()];
    [this.matrixRe, this.matrixIm] = [new Float64Array(size * size), new Float64Array(size * size)];
  }

  /** Replaces v by exp(A)·v. */
  advance(): void {
    const { size, diagonalRe, diagonalIm } = this;
    const shiftRe = (diagonalRe[0] + diagonalRe[size - 1]) / 2;
    const shiftIm = (diagonalIm[0] + diagonalIm[size - 1]) / 2;
    if (this.norm(shiftRe, shiftIm) <= SERIES_NORM) this.bySeries(shiftRe, shiftIm);
    else this.bySquaring();
    this.work += 10 * size;
  }

  private norm(shiftRe: number, shiftIm: number): number {
    const { size, diagonalRe, diagonalIm, belowRe, belowIm } = this;
    let most = 0;
    for (let n = 0; n < size; n++) {
      const diagonal = Math.abs(diagonalRe[n] - shiftRe) + Math.abs(diagonalIm[n] - shiftIm);
      most = Math.max(most, diagonal + Math.abs(belowRe[n]) + Math.abs(belowIm[n]));
    }
    return most;
  }

  /** term ← factor·(A − shift)·term, from row `first` on. */
  private multiplyTerm(factor: number, shiftRe: number, shiftIm: number, first: number): void {
    const { size, diagonalRe, diagonalIm, belowRe, belowIm, termRe, termIm } = this;
    let aboveRe = 0;
    let aboveIm = 0;
    for (let n = first; n < size; n++) {
      const a = diagonalRe[n] - shiftRe;
      const b = diagonalIm[n] - shiftIm;
      const x = termRe[n];
      const y = termIm[n];
      termRe[n] = factor * (a * x - b * y + belowRe[n] * aboveRe - belowIm[n] * aboveIm);
      termIm[n] = factor * (a * y + b * x + belowRe[n] * aboveIm + belowIm[n] * aboveRe);
      aboveRe = x;
      aboveIm = y;
    }
    this.work += 2 * (size - first);
  }

  private bySeries(shiftRe: number, shiftIm: number): void {
    const { size, re, im, termRe, termIm } = this;
    const norm = this.norm(shiftRe, shiftIm);
    const a = Math.exp(shiftRe) * Math.cos(shiftIm);
    const b = Math.exp(shiftRe) * Math.sin(shiftIm);
    for (let n = 0; n < size; n++) {
      termRe[n] = a * re[n] - b * im[n];
      termIm[n] = a * im[n] + b * re[n];
      re[n] = termRe[n];
      im[n] = termIm[n];
    }
    for (let k = 1, bound = norm; bound > NEGLIGIBLE_TERM; k++) {
      this.multiplyTerm(1 / k, shiftRe, shiftIm, 0);
      for (let n = 0; n < size; n++) {
        re[n] += termRe[n];
        im[n] += termIm[n];
      }
      bound *= norm / (k + 1);
    }
  }

  /** Works on E = exp(A / 2^j) − I, so that a slow row keeps its digits beside a very fast one. */
  private bySquaring(): void {
    const { size, re, im, termRe, termIm, matrixRe, matrixIm } = this;
    const squarings = Math.max(0, Math.ceil(Math.log2(this.norm(0, 0) / SQUARING_NORM)));
    const scale = 2 ** -squarings;
    for (let column = 0; column < size; column++) {
      for (let n = column; n < size; n++) {
        termRe[n] = n === column ? 1 : 0;
        termIm[n] = matrixRe[n * size + column] = matrixIm[n * size + column] = 0;
      }
      for (let k = 1; k <= SQUARING_TERMS; k++) {
        this.multiplyTerm(scale / k, 0, 0, column);
        for (let n = column; n < size; n++) {
          matrixRe[n * size + column] += termRe[n];
          matrixIm[n * size + column] += termIm[n];
        }
      }
    }
    for (let j = 0; j < squarings; j++) this.square();
    for (let row = size - 1; row >= 0; row--) {
      let x = re[row];
      let y = im[row];
      for (let k = 0; k <= row; k++) {
        x += matrixRe[row * size + k] * re[k] - matrixIm[row * size + k] * im[k];
        y += matrixRe[row * size + k] * im[k] + matrixIm[row * size + k] * re[k];
      }
      re[row] = x;
      im[row] = y;
    }
  }

  /** E ← 2E + E², in an order that overwrites no entry before its last use. */
  private square(): void {
    const { size, matrixRe: re, matrixIm: im } = this;
    for (let row = size - 1; row >= 0; row--) {
      for (let column = 0; column <= row; column++) {
        let x = 2 * re[row * size + column];
        let y = 2 * im[row * size + column];
        for (let k = column; k <= row; k++) {
          const left = row * size + k;
          const right = k * size + column;
          x += re[left] * re[right] - im[left] * im[right];
          y += re[left] * im[right] + im[left] * re[right];
        }
        re[row * size + column] = x;
        im[row * size + column] = y;
      }
    }
    // About size³ / 6 products, as for any two triangular matrices.
    this.work += (size * (size + 2) * (size + 4)) / 6;
  }
}
