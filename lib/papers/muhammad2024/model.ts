import { poisson } from "../../model/arrivals";
import type { Stage } from "../../model/component";
import { extremeShock } from "../../model/shock-rules";
import { type System, system } from "../../model/system";
import { wienerProcess } from "../../model/wear";
import { normal } from "../../probability/distributions/normal";
import { checkProcess, type Muhammad2024Process } from "./parameters";

export function model(p: Muhammad2024Process): System {
  checkProcess(p);
  return system({
    shocks: {
      arrivals: poisson({ rate: p.lambda }),
      magnitude: normal({ mean: p.muW, sd: p.sigmaW }),
      failure: extremeShock({ threshold: p.Xw }),
    },
    components: [{ name: "unit", threshold: p.Xf, damage: normal({ mean: p.muH, sd: p.sigmaH }), stages: stagesOf(p) }],
  });
}

/** Equation (4): state s begins at the s-th shock, and the last state lasts. */
export function stagesOf({ mu, sigma, b }: Muhammad2024Process): Stage[] {
  return mu.map((drift, s) => ({
    ...(s > 0 && { from: { shocks: s } }),
    wear: wienerProcess({ drift, diffusion: sigma[s], exponent: b[s] }),
  }));
}
