// The public API. Every name here is kept working in later releases.
export { linspace } from "./numerics/grid";
export { type Integral, integrate, type IntegrationOptions } from "./numerics/quadrature";
export { type Random, randomSource } from "./numerics/random";

export type { Distribution } from "./probability/distribution";
export { constant } from "./probability/distributions/constant";
export { customDistribution } from "./probability/distributions/custom";
export { exponential } from "./probability/distributions/exponential";
export { gamma } from "./probability/distributions/gamma";
export { inverseGaussian } from "./probability/distributions/inverse-gaussian";
export { lognormal } from "./probability/distributions/lognormal";
export { normal } from "./probability/distributions/normal";
export { truncatedNormal } from "./probability/distributions/truncated-normal";
export { weibull } from "./probability/distributions/weibull";
export { type PhaseType, phaseType } from "./probability/phase-type/continuous";
export { type DiscretePhaseType, discretePhaseType } from "./probability/phase-type/discrete";
export { coxian, erlang, phaseTypeSum } from "./probability/phase-type/families";

export { type Arrivals, poisson, renewal } from "./model/arrivals";
export { type ComponentSpec, magnitudeDamage, type Stage } from "./model/component";
export { cumulativeShock, deltaShock, extremeShock, mShock, runShock, type ShockRule } from "./model/shock-rules";
export { type Criterion, type Structure, type System, system, type SystemSpec } from "./model/system";
export {
  gammaProcess,
  inverseGaussianProcess,
  linearPath,
  logarithmicPath,
  powerPath,
  type Wear,
  wienerProcess,
} from "./model/wear";

export { type ExactCurve, exactCurve, reliability, type ReliabilityOptions } from "./exact/reliability";
export { type InspectionOptions, type InspectionRecord, simulateInspections } from "./simulation/inspections";
export type { SimulationOptions } from "./simulation/request";
export type { Cause, History, SimulatedCurve, Simulation } from "./simulation/results";
export { simulate } from "./simulation/simulate";

export { type Life, life } from "./analysis/life";
export { sweep, type SweepPoint, withParameter } from "./analysis/sweep";

export { type Lyu2021Parameters, type Lyu2021Repair, lyu2021 } from "./papers/lyu2021";
export * from "./papers/chang2021";
export * from "./papers/zhang2018";
export * from "./papers/muhammad2024";
export * from "./probability/copulas";
export * from "./exact/level-stages";
export * from "./analysis/sensitivity";
export * from "./analysis/decisions";
export * from "./fitting";
export * from "./fitting/bayes";
export { type Agreement, agreement, type AgreementOptions } from "./analysis/agreement";
