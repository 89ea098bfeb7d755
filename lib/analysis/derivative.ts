// Derivatives by differences, extrapolated to a step of zero (Ridders, 1982). The error of each result has two parts:
// what the extrapolation leaves, which falls with the step, and the function's own error over the step, which grows.
import type { Integral as Estimate } from "../numerics/quadrature";

/** A function's results at a value, each with its error; undefined where that value is refused. */
export type Probe = (value: number) => readonly Estimate[] | undefined;

const MOST_ERROR_GROWTH = 1.5;

export interface Differencing {
  readonly firstStep: number;
  readonly mostHalvings: number;
  /** Whether result i is good enough. */
  isSettled(derivative: Estimate, i: number): boolean;
}

/**
 * The derivative of each result, none of which depends on the others. Differences are central where both sides are
 * allowed, and one-sided at the edge of the range. Undefined if neither side is allowed.
 */
export function differentiate(probe: Probe, at: number, how: Differencing): Estimate[] | undefined {
  const [up, down] = [probe(at + how.firstStep), probe(at - how.firstStep)];
  if (!up && !down) return undefined;
  const isCentral = up !== undefined && down !== undefined;
  const centre = isCentral ? undefined : probe(at);
  if (!isCentral && !centre) return undefined;
  const quotients = (step: number, high?: readonly Estimate[], low?: readonly Estimate[]): Estimate[] | undefined =>
    high && low && high.map((value, i) => quotient(value, low[i], isCentral ? 2 * step : step));

  // Neville's table. Halving the step divides the leading error by 4 in a central difference, and otherwise by 2.
  const gain = isCentral ? 4 : 2;
  let previous = [quotients(how.firstStep, up ?? centre, down ?? centre) as Estimate[]];
  // Two entries are kept for each result. The surest has the least error. The steadiest changed least from the row
  // above, and is the better value where the function's own error is smooth.
  const surest = previous[0].map(({ value }) => ({ value, error: Infinity }));
  const steadiest = [...surest];
  let open = [...surest.keys()];
  for (let halvings = 1; halvings <= how.mostHalvings && open.length > 0; halvings++) {
    const step = how.firstStep / 2 ** halvings;
    const plain = quotients(step, up ? probe(at + step) : centre, down ? probe(at - step) : centre);
    if (!plain) break;
    const row = [plain];
    previous.forEach((above, order) => {
      const share = 1 / (gain ** (order + 1) - 1);
      const refined = row[order].map(({ value, error }, i) => ({
        value: value + share * (value - above[i].value),
        error: error + share * (error + above[i].error),
      }));
      for (const i of open) {
        const { value, error } = refined[i];
        const change = Math.abs(value - above[i].value);
        if (error + change <= surest[i].error) surest[i] = { value, error: error + change };
        const isPlausible = Math.abs(value - surest[i].value) <= surest[i].error;
        if (change <= steadiest[i].error && isPlausible) steadiest[i] = { value, error: change };
      }
      row.push(refined);
    });
    // Each further step doubles the part of the error that comes from the function.
    open = open.filter((i) => !how.isSettled(steadiest[i], i) && row[1][i].error < MOST_ERROR_GROWTH * surest[i].error);
    previous = row;
  }
  return steadiest.map(({ value }, i) => ({ value, error: surest[i].error + Math.abs(value - surest[i].value) }));
}

function quotient(high: Estimate, low: Estimate, distance: number): Estimate {
  const rounding = Number.EPSILON * (Math.abs(high.value) + Math.abs(low.value));
  return { value: (high.value - low.value) / distance, error: (high.error + low.error + rounding) / distance };
}
