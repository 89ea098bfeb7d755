// The first passage of a Wiener process: Chang et al.'s (A.1), and its average over a normal drift.
import { normalCdf, scaledNormalTail } from "../../numerics/normal";
import { type Integral, integrate } from "../../numerics/quadrature";
import type { Distribution } from "../../probability/distribution";
import { isNormal } from "../../probability/sums";

/** A Wiener process drift·Λ + diffusion·B(Λ) that starts `room` under a threshold. */
export interface Passage {
  readonly room: number;
  readonly drift: number;
  /** The deviation of a normal drift from unit to unit; default 0. */
  readonly driftSd?: number;
  readonly diffusion: number;
}

/** The chance of not having reached the threshold when the clock reads `clock`. */
export function wienerSurvival(passage: Passage, clock: number): number {
  const { margin, fallenBack } = passageTerms(passage, clock);
  return Math.max(0, normalCdf(margin) - fallenBack);
}

/** The chance of having reached the threshold by then, accurate where it is tiny. */
export function wienerPassageCdf(passage: Passage, clock: number): number {
  const { margin, fallenBack } = passageTerms(passage, clock);
  return Math.min(1, normalCdf(-margin) + fallenBack);
}

/** `wienerSurvival` for a drift of any law. */
export function mixedWienerSurvival(room: number, drift: Distribution, diffusion: number, clock: number): Integral {
  if (isNormal(drift) || clock === 0) {
    return { value: wienerSurvival({ room, drift: drift.mean, driftSd: drift.sd, diffusion }, clock), error: 0 };
  }
  // The survival falls from 1 to 0 as the drift passes room / clock, within a few multiples of diffusion / √clock.
  const fall = [-8, -3, 0, 3, 8].map((z) => drift.cdf(room / clock + (z * diffusion) / Math.sqrt(clock)));
  return integrate(
    (share) => wienerSurvival({ room, drift: drift.quantile(Math.min(share, 1 - 1e-16)), diffusion }, clock),
    0,
    1,
    { tolerance: 1e-11, breakpoints: fall },
  );
}

/** The room left in deviations of the wear, and the chance of lying under the threshold after having reached it. */
function passageTerms(passage: Passage, clock: number): { margin: number; fallenBack: number } {
  const { room, drift, driftSd = 0, diffusion } = passage;
  if (room <= 0) return { margin: -Infinity, fallenBack: 0 };
  const spread = Math.hypot(driftSd * clock, diffusion * Math.sqrt(clock));
  if (spread === 0) return { margin: drift * clock < room ? Infinity : -Infinity, fallenBack: 0 };
  const margin = (room - drift * clock) / spread;
  if (diffusion === 0) return { margin, fallenBack: 0 };

  const tiltedDrift = drift + room * (driftSd / diffusion) ** 2;
  const mirrored = margin + (2 * tiltedDrift * clock) / spread;
  // The factor exp(2·drift·room / diffusion²) overflows at a micro-engine's scale. It equals
  // exp((mirrored² − margin²) / 2), whose first half cancels the decay of Φ(−mirrored).
  const fallenBack =
    mirrored > 0
      ? Math.exp(-0.5 * margin ** 2) * scaledNormalTail(mirrored)
      : Math.exp(2 * (tiltedDrift / diffusion) * (room / diffusion)) * normalCdf(-mirrored);
  return { margin, fallenBack };
}
