export { bestConditionPolicy, type ConditionOptions, type ConditionPolicy } from "./condition-policy";
export { bestInspectionInterval, type InspectionIntervalOptions, type InspectionPolicy } from "./inspection-interval";
export { bestReplacementAge, type ReplacementOptions, type ReplacementPolicy } from "./replacement-age";
