const DEGREE = 16;
const ANGLES = Array.from({ length: DEGREE + 1 }, (_, i) => (Math.PI * (i + 0.5)) / (DEGREE + 1));

/** A function on an interval, as the Chebyshev series through its values at `ChebyshevPiece.nodes`. */
export class ChebyshevPiece {
  private readonly coefficients: number[];
  private readonly antiderivative: number[];

  static nodes(from: number, to: number): number[] {
    return ANGLES.map((angle) => from + ((to - from) * (1 + Math.cos(angle))) / 2);
  }

  constructor(
    readonly from: number,
    readonly to: number,
    values: readonly number[],
  ) {
    const c = ANGLES.map(
      (_, k) => (2 / ANGLES.length) * ANGLES.reduce((total, angle, i) => total + values[i] * Math.cos(k * angle), 0),
    );
    this.coefficients = c;
    this.antiderivative = [0, ...c.map((_, k) => ((c[k] - (c[k + 2] ?? 0)) * (to - from)) / (4 * (k + 1)))];
  }

  /** The size of the last terms, which estimates the error. */
  get error(): number {
    return Math.max(...this.coefficients.slice(-3).map(Math.abs));
  }

  at(x: number): number {
    return this.clenshaw(this.coefficients, x);
  }

  /** The integral from the start of the piece to x. */
  integralTo(x: number): number {
    return this.clenshaw(this.antiderivative, x) - this.clenshaw(this.antiderivative, this.from);
  }

  private clenshaw(coefficients: readonly number[], x: number): number {
    const u = (2 * (x - this.from)) / (this.to - this.from) - 1;
    let next = 0;
    let afterNext = 0;
    for (let k = coefficients.length - 1; k > 0; k--) {
      const current = coefficients[k] + 2 * u * next - afterNext;
      afterNext = next;
      next = current;
    }
    return coefficients[0] / 2 + u * next - afterNext;
  }
}
