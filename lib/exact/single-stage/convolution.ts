// The law of a sum of draws that has no closed form, as a density of Chebyshev pieces.
import { ChebyshevPiece } from "../../numerics/chebyshev";
import { sum } from "../../numerics/grid";
import { integrate } from "../../numerics/quadrature";
import { firstIndexWhere } from "../../numerics/search";
import { NoExactAnswer } from "../solver";
import { landmarks, type Density } from "./average";
import type { CountWork } from "../work-limit";
import { latticeConvolution } from "./lattice";

/** The chance left out of each tail. */
export const TAIL = 1e-15;
/** The error allowed in the chance that one piece holds. */
const PIECE_TOLERANCE = 1e-9;
const MOST_PIECES = 400;
/** How fast the first pieces widen into the tails. Wider ones are fewer, but likelier to need halving. */
const PIECE_GROWTH = 2.5;
const STEPS_PER_PIECE = 100;
/** A sum of more draws than this is smooth enough to have no corners. */
const MOST_DRAWS_WITH_CORNERS = 4;

export interface Piecewise extends Density {
  readonly edges: readonly number[];
}

/** The sums of any number of independent draws from one law. */
export class ConvolvedSums {
  private readonly known = new Map<number, Piecewise>();

  constructor(readonly one: Piecewise) {
    this.known.set(1, one);
  }

  /** Where the sum lies but for a chance of `TAIL` a side, by Maurer's (2003) and Bernstein's inequalities. */
  range(count: number): [number, number] {
    const { from, to, mean, sd } = this.one;
    const exponent = -Math.log(TAIL);
    const bernstein = (reach: number): number =>
      (exponent * reach) / 3 + Math.sqrt(((exponent * reach) / 3) ** 2 + 2 * exponent * count * sd ** 2);
    const below = Math.min(Math.sqrt(2 * exponent * count * (sd ** 2 + (mean - from) ** 2)), bernstein(mean - from));
    return [Math.max(count * from, count * mean - below), Math.min(count * to, count * mean + bernstein(to - mean))];
  }

  /** Adds two halves, so that a large count needs few others. */
  of(count: number, countWork: CountWork): Piecewise {
    const known = this.known.get(count);
    if (known) return known;
    const [a, b] = [this.of(Math.floor(count / 2), countWork), this.of(Math.ceil(count / 2), countWork)];
    const [least, most] = this.range(count);
    const { one } = this;
    const outline = {
      from: Math.max(least, a.from + b.from),
      to: Math.min(most, a.to + b.to),
      mean: count * one.mean,
      sd: Math.sqrt(count) * one.sd,
      corners:
        count > MOST_DRAWS_WITH_CORNERS
          ? []
          : Array.from({ length: count - 1 }, (_, i) => (i + 1) * one.to + (count - i - 1) * one.from),
    };
    const { density, error } = latticeConvolution(a, b, countWork) ?? adaptiveConvolution(a, b, countWork);
    const law = fitPieces({ ...outline, density, error: a.error + b.error + error });
    countWork(STEPS_PER_PIECE * law.edges.length);
    this.known.set(count, law);
    return law;
  }
}

/** For densities with corners, peaks or long tails. */
function adaptiveConvolution(a: Piecewise, b: Piecewise, countWork: CountWork): Pick<Density, "density" | "error"> {
  const tolerance = PIECE_TOLERANCE / Math.hypot(a.sd, b.sd);
  // Each law is read from its own lower end, where it may be steep beyond what x − y could resolve.
  const density = (x: number): number => {
    const middle = (Math.max(a.from, x - b.to) + Math.min(a.to, x - b.from)) / 2;
    const lower = overlap(a, b, x, middle, tolerance, countWork);
    return lower + (a === b ? lower : overlap(b, a, x, x - middle, tolerance, countWork));
  };
  return { density, error: PIECE_TOLERANCE };
}

/** The integral of a(y)·b(x − y) over y up to `until`. */
function overlap(
  a: Piecewise,
  b: Piecewise,
  x: number,
  until: number,
  tolerance: number,
  countWork: CountWork,
): number {
  const start = Math.max(a.from, x - b.to);
  if (until <= start) return 0;
  let steps = 0;
  const product = (y: number): number => {
    steps++;
    return a.density(y) * b.density(x - y);
  };
  const breakpoints = [...a.edges, ...b.edges.map((edge) => x - edge)];
  const { value } = integrate(product, start, until, { tolerance, relativeTolerance: 1e-7, breakpoints });
  countWork(steps);
  return value;
}

/** Follows a density with polynomials, halving each piece until it fits. The total chance checks the fit. */
export function fitPieces(law: Density): Piecewise {
  const first = [...new Set([law.from, ...landmarks(law, PIECE_GROWTH), law.mean, ...law.corners, law.to])]
    .filter((x) => x >= law.from && x <= law.to)
    .sort((a, b) => a - b);
  const pieces: ChebyshevPiece[] = [];
  let tried = 0;
  const fit = (from: number, to: number): void => {
    const piece = new ChebyshevPiece(from, to, ChebyshevPiece.nodes(from, to).map(law.density));
    if (piece.error * (to - from) <= PIECE_TOLERANCE) {
      pieces.push(piece);
      return;
    }
    tried++;
    if (tried > MOST_PIECES) throw new NoExactAnswer("The density of a shock's damage is too rough to add up");
    fit(from, (from + to) / 2);
    fit((from + to) / 2, to);
  };
  first.slice(1).forEach((edge, i) => fit(first[i], edge));

  const chanceIn = (piece: ChebyshevPiece): number => piece.integralTo(piece.to);
  while (pieces.length > 1 && Math.abs(chanceIn(pieces[0])) < TAIL) pieces.shift();
  while (pieces.length > 1 && Math.abs(chanceIn(pieces[pieces.length - 1])) < TAIL) pieces.pop();
  const edges = [pieces[0].from, ...pieces.map(({ to }) => to)];
  const misfit = sum(pieces.map(({ error, from, to }) => error * (to - from)));
  const error = Math.max(law.error + misfit, Math.abs(sum(pieces.map(chanceIn)) - 1));
  const density = (x: number): number => pieces[firstIndexWhere(pieces.length - 1, (i) => x <= edges[i + 1])].at(x);
  return { ...law, from: edges[0], to: edges[pieces.length], edges, error, density };
}
