/** A stretch of wear that is not straight. It is handed over in memory, since a call would box each number. */
@unmanaged
export class Stretch {
  coefficient: f64 = NaN;
  from: f64 = NaN;
  to: f64 = NaN;
  speed: f64 = NaN;
  room: f64 = NaN;
  gain: f64 = NaN;
  /** When the gain filled the room; NaN if it did not. */
  passage: f64 = NaN;
}

export const STRETCH = memory.data(offsetof<Stretch>(), 8);
