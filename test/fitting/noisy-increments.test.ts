import { determinant, inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { noisyIncrementsLogLikelihood, whitenIncrements } from "../../lib/fitting/noisy-increments";

const residuals = [0.3, -1.1, 0.8, 0.05, -0.4];
const variances = [0.5, 0.2, 0, 1.3, 0.7];
const errorVariance = 0.36;

function denseCovariance(startsExact) {
  const entry = (i, j) =>
    i === j
      ? variances[i] + (startsExact && i === 0 ? 1 : 2) * errorVariance
      : Math.abs(i - j) === 1
        ? -errorVariance
        : 0;
  return new Matrix(variances.map((_, i) => variances.map((_, j) => entry(i, j))));
}

const form = (u, covariance, v) => Matrix.rowVector(u).mmul(inverse(covariance)).mmul(Matrix.columnVector(v)).get(0, 0);

describe.each([false, true])("noisy increments, startsExact %s", (startsExact) => {
  const noise = { variances, errorVariance, startsExact };
  const covariance = denseCovariance(startsExact);
  const dense =
    -0.5 * (Math.log(determinant(covariance) * (2 * Math.PI) ** 5) + form(residuals, covariance, residuals));

  it("match the dense multivariate normal", () => {
    expect(noisyIncrementsLogLikelihood(residuals, noise)).toBeCloseTo(dense, 12);
  });

  it("whiten two vectors so that their dot product is the quadratic form", () => {
    const steps = [1, 2, 1, 3, 2];
    const [u, v] = whitenIncrements([residuals, steps], noise).whitened;
    expect(u.reduce((total, x, i) => total + x * v[i], 0)).toBeCloseTo(form(residuals, covariance, steps), 12);
  });

  it("change only by the Jacobian in units of 1e-9", () => {
    const small = { variances: variances.map((v) => v * 1e-18), errorVariance: errorVariance * 1e-18, startsExact };
    const value = noisyIncrementsLogLikelihood(
      residuals.map((r) => r * 1e-9),
      small,
    );
    expect(value + 5 * Math.log(1e-9)).toBeCloseTo(dense, 10);
  });

  it("give a singular covariance no likelihood", () => {
    expect(noisyIncrementsLogLikelihood(residuals, { ...noise, errorVariance: 0 })).toBe(-Infinity);
  });
});
