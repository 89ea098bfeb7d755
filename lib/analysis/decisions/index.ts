export { bestConditionPolicy, type ConditionOptions, type ConditionPolicy } from "./condition-policy";
export { bestInspectionInterval, type InspectionIntervalOptions, type InspectionPolicy } from "./inspection-interval";
export { type RemainingLife, remainingLife, type RemainingLifeOptions } from "./remaining-life";
export { bestReplacementAge, type ReplacementOptions, type ReplacementPolicy } from "./replacement-age";
export type { Policy } from "./policy";
