/** Causes as the simulator stores them: indices into `CAUSES`. */
export const NONE = 0;
export const SOFT = 1;
export const HARD = 2;
export const CAUSES = ["none", "soft", "hard"] as const;
