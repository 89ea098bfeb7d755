export { claytonCopula } from "./clayton";
export type { Copula, CopulaFamily } from "./copula";
export { type CopulaFit, type CopulaSample, fitCopula, pseudoObservations, rankCopulas } from "./fit";
export { frankCopula } from "./frank";
export { gaussianCopula } from "./gaussian";
export { gumbelCopula } from "./gumbel";
export { tCopula } from "./t";
