import type { AnswerKeys } from "../answer-key";

/** The keys to the exercises of notebook 06. */
export const keys: AnswerKeys = {};
