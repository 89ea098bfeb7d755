export type { AbcProblem } from "./abc-chain";
export { abcGibbs, type AbcPosterior, type AbcSettings } from "./abc-gibbs";
export type { ChainOptions } from "./chains";
export { type Posterior, type PosteriorBand, posteriorBand, type PosteriorEstimate } from "./posterior";
export { samplePosterior, type SamplePosteriorOptions } from "./sample-posterior";
