import type { AnswerKeys } from "../answer-key";

/** The keys to the exercises of notebook 05. */
export const keys: AnswerKeys = {};
