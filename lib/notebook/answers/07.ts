import type { AnswerKeys } from "../answer-key";

/** The keys to the exercises of notebook 07. */
export const keys: AnswerKeys = {};
