// The Laplace transform over time of each state's probability, averaged over the units' drifts.
import { linspace, sum } from "../../numerics/grid";
import { normalCdf, normalDensity } from "../../numerics/normal";
import type { Distribution } from "../../probability/distribution";
import { type Complex, March, Masses } from "./march";
import type { State } from "./states";
import type { WearGrid } from "./wear-grid";

/** States that share one draw of the drift, by their indices, with the rule that averages over it. */
interface Group {
  readonly members: number[];
  readonly nodes: readonly { readonly drift: number; readonly weight: number }[];
}

const LAST_SCORE = 5.2;
/** The inversion magnifies what is dropped some thousand times. */
const NEGLIGIBLE_MASS = 1e-11;

export class StateTransform {
  private readonly groups: Group[] = [];
  private readonly march: March;
  private readonly cells: number;

  constructor(
    private readonly states: readonly State[],
    private readonly grid: WearGrid,
    driftSteps: number,
  ) {
    states.forEach(({ keepsDrift, drift }, i) => {
      if (keepsDrift) this.groups[this.groups.length - 1].members.push(i);
      else this.groups.push({ members: [i], nodes: driftNodes(drift, driftSteps) });
    });
    this.march = new March(grid);
    this.cells = grid.widths.length;
  }

  /** The transform for each state at s, and the work that it took. */
  at(s: Complex): { values: Complex[]; work: number } {
    const { march, states, grid, cells } = this;
    const values = states.map(() => ({ re: 0, im: 0 }));
    let entries = { jumped: new Masses(cells), crept: { re: 1, im: 0 } };
    march.work = 0;

    for (const { members, nodes } of this.groups) {
      const exits = { jumped: new Masses(cells), crept: { re: 0, im: 0 } };
      const exit = grid.edgeAt(states[members[members.length - 1]].to);
      for (const { drift, weight } of nodes) {
        march.arrivals.re.set(entries.jumped.re);
        march.arrivals.im.set(entries.jumped.im);
        Object.assign(march.creeping, entries.crept);
        march.negligible = NEGLIGIBLE_MASS / weight;
        for (const i of members) {
          march.cross(states[i], drift, s);
          addTo(values[i], march.occupancy, weight);
        }
        addTo(exits.crept, march.creeping, weight);
        for (let cell = exit; cell < cells; cell++) {
          exits.jumped.re[cell] += weight * march.arrivals.re[cell];
          exits.jumped.im[cell] += weight * march.arrivals.im[cell];
        }
      }
      entries = exits;
    }
    return { values, work: march.work };
  }
}

function addTo(total: Complex, term: Complex, weight: number): void {
  total.re += weight * term.re;
  total.im += weight * term.im;
}

/** The trapezoid rule in the normal score, which serves any law and converges geometrically on a smooth integrand. */
function driftNodes(law: Distribution, steps: number): Group["nodes"] {
  if (law.sd === 0) return [{ drift: law.mean, weight: 1 }];
  const scores = linspace(-LAST_SCORE, LAST_SCORE, steps + 1);
  const total = sum(scores.map(normalDensity));
  return scores.map((z) => ({ drift: law.quantile(normalCdf(z)), weight: normalDensity(z) / total }));
}
