export { type Sensitivity, sensitivity, type SensitivityOptions } from "./sensitivity";
