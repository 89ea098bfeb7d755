// Shocks of intensity withoutWear(unit) + perWear·wear, drawn exactly by thinning (Lewis and Shedler, 1979; Ogata, 1981).
// While the wear stays under a ceiling, the intensity stays under a bound. Candidates come at that bound, and each is a
// real shock with chance intensity / bound. Where the wear reaches the ceiling first, a higher one is set.
import type { ArrivalLaw, WearDependence } from "../model/arrivals";
import { meanRange } from "../model/component";
import type { Random } from "../numerics/random";
import type { ComponentSimulator } from "./component";
import type { Unit } from "./unit";

/** Serves a model of one component. */
export class Thinning {
  constructor(
    private readonly arrivals: Pick<ArrivalLaw, "sampleNext">,
    private readonly dependence: WearDependence,
    private readonly component: ComponentSimulator,
    private readonly random: Random,
  ) {}

  /**
   * Wears the unit up to the next candidate, its ceiling, its failure or `until`, whichever is first. Returns whether a
   * shock comes just then. Candidates have no memory, so one that is not reached is simply forgotten.
   */
  wearToCandidate(unit: Unit, until: number): boolean {
    const { perWear, withoutWear } = this.dependence;
    const [state] = unit.components;
    const ceiling = this.ceilingOf(unit);
    // The bound is a sum of two intensities, so the candidate is the earlier of two times.
    const timeByWear = unit.time + this.random.exponential() / (perWear * ceiling);
    const candidate = Math.min(this.arrivals.sampleNext(unit, this.random), timeByWear);
    this.component.wearUntil(state, Math.min(candidate, until), ceiling);
    unit.time = state.time;
    if (state.cause !== "none" || state.time < candidate || candidate === Infinity) return false;
    const baseIntensity = withoutWear(unit);
    const bound = baseIntensity + perWear * ceiling;
    return this.random.uniform() * bound < baseIntensity + perWear * state.wear.total;
  }

  /** Any ceiling above the wear gives the same law, so this choice only saves work. */
  private ceilingOf(unit: Unit): number {
    const { perWear, withoutWear } = this.dependence;
    const wear = Math.max(unit.components[0].wear.total, 0);
    // This much more wear doubles the intensity, so about half of the candidates are kept.
    const doubling = wear + withoutWear(unit) / perWear;
    // An intensity near 0 would make that margin tiny, and the wear would stop at ceiling after ceiling. So the margin
    // adds at least 1 / age, which is one candidate in a time as long as the age. At age 0 that is infinite, and the
    // mean wear from new to failed serves instead. The least positive number keeps the margin above 0 whatever happens.
    const least = Math.min(1 / perWear / unit.time, meanRange(this.component.component));
    return wear + Math.max(doubling, least, Number.MIN_VALUE);
  }
}
