// Any number of stages with fixed drifts, under Poisson shocks of which any one may be fatal.
import { expectedShocks, poisson, shockRate } from "../../model/arrivals";
import { entryShocks, hardThresholds } from "../../model/component";
import { limitsOf } from "../../model/shock-rules";
import type { System } from "../../model/system";
import { largest } from "../../numerics/grid";
import { normalBelow } from "../../numerics/normal";
import { startProgress } from "../../numerics/progress";
import { hasMemory, RULES } from "../parts";
import { NoExactAnswer, type Point, pointOf, type Question, type Solver } from "../solver";
import { type Inverse, invert, type Series, termsNeeded } from "./inversion";
import { GAUSSIAN_PARTS, gaussianWear, isGaussian } from "./stages";
import { ALIASING, chooseContour, type CountChain } from "./transform";

const MOST_COUNTS = 100;
const MOST_TERMS = 8192;
/** A complete series of this many terms is always tried. */
const FEW_TERMS = 256;
/** Complex multiplications for a curve of up to 100 times: a second or two. */
const WORK = 4e8;
/** The most by which a time of the coarsest grid exceeds the one before it, as a factor. */
const GRID_RATIO = 1.5;
/** The grid's first step, as a share of the first time. A shorter one follows a clock better, but adds steps. */
const FIRST_STEP_SHARE = 1 / 256;
/** A cut series must fit this many of its shortest features between the initial wear and the threshold. */
const FEWEST_FEATURES = 8;

/** Where the wear's law is too sharp for a complete series, `whenSharp` says whether to cut the series or refuse. */
export function transformSolver(whenSharp: "cut" | "refuse"): Solver {
  return {
    method: "the wear's Laplace transform, stepped through the shock counts and inverted by a Fourier series",
    computes: "level",
    takes: [...GAUSSIAN_PARTS, "hardThreshold", "poisson shocks", "growth", ...RULES],
    applies,
    solve: (model, question) => solve(countChain(model), question, whenSharp),
  };
}

function applies({ components: [component], shocks }: System): boolean {
  return (
    isGaussian(component) &&
    !hasMemory(shocks) &&
    component.stages.slice(1).every((stage) => entryShocks(stage) <= MOST_COUNTS) &&
    gaussianWear(component).stages.every(({ driftSd }) => driftSd === 0)
  );
}

function countChain({ components: [component], shocks }: System): CountChain {
  const { room, damage, stages } = gaussianWear(component);
  const { fatalLevel } = limitsOf(shocks?.failure ?? []);
  const thresholds = hardThresholds(component);
  const entries = component.stages.slice(1).map(entryShocks);
  const states = Array.from({ length: largest(entries, 1) + 1 }, (_, count) => {
    const threshold = Math.min(fatalLevel, thresholds[entries.filter((entry) => entry <= count).length]);
    const reached = stages.filter(({ entry }) => entry <= count);
    return { stage: reached[reached.length - 1], survival: shocks?.magnitude?.cdf(threshold) ?? 1 };
  });
  return { room, damage, states, arrivals: shocks?.arrivals ?? poisson({ rate: 0 }) };
}

function solve(chain: CountChain, question: Question, whenSharp: "cut" | "refuse"): Point[] {
  const { arrivals, room, states } = chain;
  const times = [...new Set(question.times)].filter((time) => expectedShocks(arrivals, time) > 0).sort((a, b) => a - b);
  const tolerance = times.reduce((least, time) => Math.min(least, question.allowedError(time, 1)), 1);
  const shocked = times.length > 0 ? solveShocked(chain, times, tolerance, whenSharp) : undefined;
  const places = new Map(times.map((time, i) => [time, i]));

  // With no shock the wear is plainly normal, and may be too sharp for any series.
  const [{ stage, survival }] = states;
  return question.times.map((time) => {
    const span = stage.clock.at(time);
    const below = normalBelow(room - stage.drift * span, stage.diffusion ** 2 * span);
    const unshocked = Math.exp(-expectedShocks(arrivals, time)) * below;
    const i = places.get(time) ?? -1;
    const value = unshocked + (shocked?.working[i] ?? 0);
    const error = time === 0 ? 0 : (shocked?.error ?? 0) + 4 * Math.exp(-ALIASING);
    const exposed = unshocked * (1 - survival) + Math.max(0, shocked?.exposed[i] ?? 0);
    return pointOf("survival", { value, error }, shockRate(arrivals, time) * exposed);
  });
}

/** With linear clocks and a constant shock rate, one step between times is exact. Else steps are halved to converge. */
function solveShocked(chain: CountChain, times: number[], tolerance: number, whenSharp: "cut" | "refuse"): Inverse {
  const { arrivals, states } = chain;
  const isSteady = states.every(({ stage }) => stage.clock.isLinear) && !("growth" in arrivals && arrivals.growth);
  const coarsest = isSteady ? [0, ...times] : gradedGrid(times);
  const budget = WORK * Math.max(1, times.length / 100);
  // The budget must cover the coarsest grid and, unless that is exact, two halvings of it.
  const series = chooseSeries(chain, times, budget / (coarsest.length * (isSteady ? 1 : 1 + 2 + 4)), whenSharp);
  const places = new Map(coarsest.map((time, i) => [time, i]));
  const progress = startProgress("Solving the stages");
  let spent = 0;
  const solveWith = (parts: number): Inverse | undefined => {
    const steps = { grid: subdivided(coarsest, parts), stops: times.map((time) => parts * (places.get(time) ?? 0)) };
    // A report of 1 would end the task, so these stop just short of it.
    const report = (share: number): void => progress(0.99 * (spent / budget + share * (1 - spent / budget)));
    const inverse = invert(chain, series, steps, { budget: budget - spent, report });
    spent += inverse?.work ?? budget;
    return inverse;
  };

  let coarse = solveWith(1);
  let best = isSteady ? coarse : undefined;
  for (let parts = 2; coarse && !isSteady && spent + 2 * coarse.work < budget; parts *= 2) {
    const fine = solveWith(parts);
    if (!fine) break;
    best = extrapolated(coarse, fine, best ?? coarse);
    coarse = fine;
    if (best.error <= tolerance / 100 + 2 * fine.error) break;
  }
  progress(1);
  if (best) return best;
  throw new NoExactAnswer("The exact solver would take too long over so many stages, shocks or sharp changes");
}

function chooseSeries(chain: CountChain, times: number[], workPerStep: number, whenSharp: "cut" | "refuse"): Series {
  const horizon = times[times.length - 1];
  const readings = [
    expectedShocks(chain.arrivals, horizon),
    ...chain.states.map(({ stage }) => stage.clock.at(horizon)),
  ];
  const contour = readings.every(Number.isFinite) ? chooseContour(chain, horizon) : undefined;
  if (!contour?.damping) throw new NoExactAnswer(`By time ${horizon} a clock or the shock count is too large to hold`);
  const needed = termsNeeded(chain, contour, times[0]);
  const size = chain.states.length;
  // The multiplications in one matrix exponential: its squarings, its series and its set-up.
  const workPerTerm = size ** 3 + 20 * size ** 2 + 80 * size;
  const affordable = Math.floor(Math.min(MOST_TERMS, workPerStep / workPerTerm));
  if (needed <= Math.max(affordable, FEW_TERMS)) return { ...contour, terms: needed, isComplete: true };
  // A cut series misses any feature shorter than its last wavelength, such as the steps that equal jumps leave.
  const finest = (4 * contour.period) / affordable;
  const isTooCoarse =
    finest > chain.room / FEWEST_FEATURES || (chain.damage.mean !== 0 && finest > Math.abs(chain.damage.mean));
  if (whenSharp === "cut" && !isTooCoarse) return { ...contour, terms: affordable, isComplete: false };
  throw new NoExactAnswer("With so little spread in the damage, the wear's law is too sharp for the exact solver");
}

/** The times, with more between them and toward 0, where a clock t^b bends most. */
function gradedGrid(times: readonly number[]): number[] {
  const grid = [0, times[0] * FIRST_STEP_SHARE];
  for (const time of times) {
    const from = grid[grid.length - 1];
    const steps = Math.ceil(Math.log(time / from) / Math.log(GRID_RATIO));
    for (let i = 1; i < steps; i++) grid.push(from * (time / from) ** (i / steps));
    grid.push(time);
  }
  return grid;
}

function subdivided(grid: readonly number[], parts: number): number[] {
  const inside = (to: number, i: number): number[] =>
    Array.from({ length: parts }, (_, j) => to - ((to - grid[i]) * (parts - 1 - j)) / parts);
  return [0, ...grid.slice(1).flatMap(inside)];
}

/** Richardson's step for an error in h². Its distance from the previous best estimates its error. */
function extrapolated(coarse: Inverse, fine: Inverse, previous: Inverse): Inverse {
  const [working, exposed] = (["working", "exposed"] as const).map((key) =>
    fine[key].map((value, i) => value + (value - coarse[key][i]) / 3),
  );
  const change = largest(working.map((value, i) => Math.abs(value - previous.working[i])));
  return { working, exposed, error: change + fine.error, work: fine.work };
}
