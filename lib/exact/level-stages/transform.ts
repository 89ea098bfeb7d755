// The Laplace transform over time of each state's probability, averaged over the units' drifts.
import type { Complex } from "../../numerics/complex";
import { linspace, sum } from "../../numerics/grid";
import { normalCdf, normalDensity } from "../../numerics/normal";
import type { Distribution } from "../../probability/distribution";
import { ComplexMasses, StagePassage } from "./stage-passage";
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
  private readonly passage: StagePassage;

  constructor(
    private readonly states: readonly State[],
    private readonly grid: WearGrid,
    driftSteps: number,
  ) {
    states.forEach(({ keepsDrift, drift }, i) => {
      if (keepsDrift) this.groups[this.groups.length - 1].members.push(i);
      else this.groups.push({ members: [i], nodes: driftNodes(drift, driftSteps) });
    });
    this.passage = new StagePassage(grid);
  }

  /** The transform for each state at s, and the work that it took. */
  at(s: Complex): { values: Complex[]; work: number } {
    const { passage, states, grid } = this;
    const cells = grid.widths.length;
    const values = states.map(() => ({ re: 0, im: 0 }));
    let entries = { jumped: new ComplexMasses(cells), crossed: { re: 1, im: 0 } };
    passage.work = 0;

    for (const { members, nodes } of this.groups) {
      const exits = { jumped: new ComplexMasses(cells), crossed: { re: 0, im: 0 } };
      const exit = grid.edgeAt(states[members[members.length - 1]].to);
      for (const { drift, weight } of nodes) {
        passage.arrivals.re.set(entries.jumped.re);
        passage.arrivals.im.set(entries.jumped.im);
        Object.assign(passage.crossing, entries.crossed);
        passage.negligible = NEGLIGIBLE_MASS / weight;
        for (const i of members) {
          passage.cross(states[i], drift, s);
          addTo(values[i], passage.occupancy, weight);
        }
        addTo(exits.crossed, passage.crossing, weight);
        for (let cell = exit; cell < cells; cell++) {
          exits.jumped.re[cell] += weight * passage.arrivals.re[cell];
          exits.jumped.im[cell] += weight * passage.arrivals.im[cell];
        }
      }
      entries = exits;
    }
    return { values, work: passage.work };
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
