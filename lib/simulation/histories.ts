import type { System } from "../model/system";
import { linspace } from "../numerics/grid";
import { streamStates } from "../numerics/random";
import { CAUSES, NONE } from "./causes";
import type { ComponentHistory, History } from "./results";
import { type ComponentRun, SystemRun } from "./system-run";

/** Points at which a history reads wear that is not a straight line. */
const CURVE_POINTS = 201;

type Point = { time: number; level: number };

/** Plays lives up to a horizon, recording all that happens in them. */
export function playHistories(model: System, count: number, seed: number, horizon: number): History[] {
  const settings = { criterion: "first-passage", horizon, lastNeeded: horizon } as const;
  const run = new SystemRun(model, settings, streamStates(seed).next().value);
  const isStraight = model.components.every(({ stages }) =>
    stages.every(({ wear }) => wear === undefined || wear.kind === "linear-path"),
  );
  const stops = isStraight ? [0, horizon] : linspace(0, horizon, CURVE_POINTS);
  const histories = Array.from({ length: count }, () => playHistory(model, run, stops));
  run.release();
  return histories;
}

function playHistory(model: System, run: SystemRun, stops: number[]): History {
  const logs = run.components.map((component) => new WearLog(component));
  const visit = (time: number, shownAs: number = time): boolean => {
    const isWorking = run.playUntil(time);
    for (const log of logs) log.mark(shownAs);
    return isWorking;
  };
  run.renew();
  let [stop, count, shockTime, isWorking] = [0, 0, run.gapBefore(0), true];
  while (isWorking && stop < stops.length) {
    if (stops[stop] < shockTime) isWorking = visit(stops[stop++]);
    else {
      // The wear an instant before the shock, and then after it.
      isWorking =
        visit(Math.max(shockTime * (1 - Number.EPSILON), stops[stop - 1] ?? 0), shockTime) && visit(shockTime);
      shockTime += run.gapBefore(++count);
    }
  }
  const components = logs.map((log, i) => {
    const { name, threshold } = model.components[i];
    return { name, threshold, ...log.upTo(run.life) };
  });
  const shocks = run.shocksUpTo(Math.min(run.life, stops[stops.length - 1]));
  return { life: run.life, cause: CAUSES[run.cause], shocks, components };
}

class WearLog {
  private readonly wear: Point[] = [];
  private readonly stageChanges: (Point & { stage: number })[] = [];

  constructor(private readonly component: ComponentRun) {
    component.watch(() => {
      this.mark(component.time);
      this.stageChanges.push({ time: component.time, level: component.level, stage: component.stage });
    });
  }

  mark(now: number): void {
    const { level, cause } = this.component;
    const time = cause === NONE ? now : this.component.time;
    const last = this.wear.at(-1);
    if (last?.time !== time || Math.abs(last.level - level) > 1e-14 * Math.abs(level)) this.wear.push({ time, level });
  }

  /** Components are played on to the next event, which may lie past the system's failure; that part is cut off. */
  upTo(end: number): Omit<ComponentHistory, "name" | "threshold"> {
    const wear = this.wear.filter(({ time }) => time <= end);
    const [last, next] = [wear[wear.length - 1], this.wear[wear.length]];
    if (next && last.time < end) {
      wear.push({
        time: end,
        level: last.level + ((next.level - last.level) * (end - last.time)) / (next.time - last.time),
      });
    }
    const { time, cause } = this.component;
    const outcome =
      cause !== NONE && time <= end ? { life: time, cause: CAUSES[cause] } : { life: Infinity, cause: CAUSES[NONE] };
    return { ...outcome, wear, stageChanges: this.stageChanges.filter((change) => change.time <= end) };
  }
}
