import type { AnswerKeys } from "../answer-key";

/** The keys to the exercises of notebook 02. */
export const keys: AnswerKeys = {};
