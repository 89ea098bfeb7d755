import { type Clock, clockOf } from "../model/clock";
import type { Wear } from "../model/wear";
import type { Engine } from "./engine";
import { EngineStream } from "./engine-stream";
import { type Step, type Stepper, stepperOf } from "./wear-steps";

/** The fields of engine/stretch.ts. */
const COEFFICIENT = 0;
const FROM = 1;
const TO = 2;
const SPEED = 3;
const ROOM = 4;
const GAIN = 5;
const PASSAGE = 6;

/** A model's wear laws, which the engine knows by number and calls on wherever wear is not straight. */
export class WearLaws {
  private readonly laws: { clock: Clock; stepper: Stepper }[] = [];
  private readonly step: Step = { coefficient: NaN, span: NaN, room: NaN, elapsed: NaN, gain: NaN };
  private stretch = new Float64Array(0);

  constructor(private readonly engine: Engine) {}

  /** Returns the law's number. */
  add(wear: Wear): number {
    return this.laws.push({ clock: clockOf(wear), stepper: stepperOf(wear, new EngineStream(this.engine)) }) - 1;
  }

  clockSpan(law: number, from: number, to: number): number {
    const { clock } = this.laws[law];
    return clock.at(to) - clock.at(from);
  }

  wear(law: number): void {
    if (this.stretch.length === 0)
      this.stretch = new Float64Array(this.engine.memory.buffer, this.engine.STRETCH.value);
    const { step, stretch } = this;
    const { clock, stepper } = this.laws[law];
    const start = clock.at(stretch[FROM] * stretch[SPEED]);
    step.coefficient = stretch[COEFFICIENT];
    step.span = clock.at(stretch[TO] * stretch[SPEED]) - start;
    step.room = stretch[ROOM];
    step.gain = 0;
    stretch[PASSAGE] = NaN;
    if (step.span > 0 && stepper(step)) {
      const passage = clock.timeAt(start + step.elapsed) / stretch[SPEED];
      stretch[PASSAGE] = Math.min(Math.max(passage, stretch[FROM]), stretch[TO]);
    }
    stretch[GAIN] = step.gain;
  }
}
