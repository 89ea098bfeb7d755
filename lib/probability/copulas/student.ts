// Student's t law for fractional degrees of freedom. Values are held by their logarithms, since at few degrees of
// freedom a quantile overflows. jstat's is good to 3e-8 only, and gives 0 far out in the tails.
import { logGamma } from "../../numerics/gamma";
import { betainc } from "../../numerics/beta";
import { normalQuantile } from "../../numerics/normal";
import { softplus } from "./copula";

/** The number sign·exp(logAbs). */
export interface SignedLog {
  readonly sign: number;
  readonly logAbs: number;
}

export interface Student {
  logDensity(logAbs: number): number;
  cdf(score: SignedLog): number;
  quantile(p: number): SignedLog;
}

/** Past this value of log(x² / ν), the tail is a pure power to rounding. */
const POWER_TAIL = 40;
const MOST_STEPS = 100;

export function student(nu: number): Student {
  const logNu = Math.log(nu);
  const logPeak = logGamma((nu + 1) / 2) - logGamma(nu / 2) - Math.log(nu * Math.PI) / 2;
  const logDensity = (logAbs: number): number => logPeak - ((nu + 1) / 2) * softplus(2 * logAbs - logNu);
  const logTail = (logAbs: number): number => {
    const logRatio = 2 * logAbs - logNu;
    if (logRatio > POWER_TAIL) return logDensity(logAbs) + logAbs - logNu;
    const point = 1 / (1 + Math.exp(Math.abs(logRatio)));
    return Math.log(
      (logRatio > 0 ? betainc(point, nu / 2, 0.5, true, false) : betainc(point, 0.5, nu / 2, true, true)) / 2,
    );
  };

  // Newton's method on log tail against log |x|, which is concave, from the first term of Fisher's expansion.
  const quantile = (p: number): SignedLog => {
    const tail = Math.min(p, 1 - p);
    const z = -normalQuantile(tail);
    let logAbs = Math.log(Math.abs(z) * (1 + (z * z + 1) / (4 * nu)));
    for (let step = 0; z > 0 && step < MOST_STEPS; step++) {
      const now = logTail(logAbs);
      // A guess so far out that its tail underflows is moved a little toward 0.
      const move = now === -Infinity ? -0.1 : (now - Math.log(tail)) * Math.exp(now - logDensity(logAbs) - logAbs);
      logAbs += move;
      // Newton's method squares the error, so little is left after so small a move. Near x = 0 the test is looser.
      if (Math.abs(move) * Math.min(z, 1) < 1e-8) break;
    }
    return { sign: Math.sign(p - 0.5), logAbs };
  };
  const cdf = ({ sign, logAbs }: SignedLog): number =>
    sign < 0 ? Math.exp(logTail(logAbs)) : -Math.expm1(logTail(logAbs));
  return { logDensity, cdf, quantile };
}
