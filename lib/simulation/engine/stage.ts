import { Tape } from "./tape";

/** What holds for a component in one of its stages. */
export class Stage {
  next: Stage | null = null;
  /** Counted from 0. */
  number: i32 = 0;

  constructor(
    /** The wear law's number, and its coefficients, which are null where the unit keeps its law and rate. */
    readonly law: i32,
    readonly coefficients: Tape | null,
    /** 1 on a straight path, and NaN on any other, which sends it past every short cut for straight ones. */
    readonly slopePerCoefficient: f64,
    readonly hardThreshold: f64,
    /** The wear level, and the shock count, that end the stage. The count is −1 if none does. */
    readonly barrier: f64,
    readonly lastShock: i32,
    /** Whether the barrier is the failure threshold. */
    readonly isBarrierFatal: bool,
  ) {}
}
