"""Writes ../fits-simulated.json: small simulated data sets, and their fits by SciPy.

Normal laws use each unit's dense covariance matrix, so they share no algebra with the library's one-pass likelihood.
"""
import json
from pathlib import Path

import numpy as np
from scipy import optimize, stats

rng = np.random.default_rng(1)


def shock_counts(unit):
    return np.diff(np.searchsorted(unit["shocks"], unit["times"], side="right"))


def simulate(gain, error):
    units = []
    for _ in range(8):
        times = np.round(2 + np.concatenate([[0], np.cumsum(rng.uniform(0.5, 1.5, 11))]), 2)
        unit = {"times": times.tolist(), "shocks": np.sort(np.round(rng.uniform(2, times[-1], 4), 3)).tolist()}
        levels = 5 + np.concatenate([[0], np.cumsum(gain(np.diff(times**1.2), shock_counts(unit)))])
        units.append({**unit, "values": np.round(levels + error * rng.normal(size=12), 4).tolist()})
    return units


def log_likelihood(units, options, p):
    total = 0
    for unit in units:
        dx, clock = np.diff(unit["values"]), np.diff(np.array(unit["times"]) ** p.get("b", 1))
        damage = shock_counts(unit) * p.get("damageMean", 0)
        if options["process"] == "gamma":
            total += stats.gamma.logpdf(dx, p["shapeRate"] * clock + damage / p["scale"], scale=p["scale"]).sum()
        elif options["process"] == "inverse-gaussian":
            mean = p["meanRate"] * clock + damage
            shape = p["shape"] * (mean / p["meanRate"]) ** 2
            total += stats.invgauss.logpdf(dx, mean / shape, scale=shape).sum()
        else:
            differences = np.diff(np.eye(len(dx) + 1), axis=0)[:, int(options.get("exactStart", False)):]
            covariance = (
                np.diag(p.get("sigma", 0) ** 2 * clock + p.get("damageSd", 0) ** 2 * shock_counts(unit))
                + p.get("driftSd", 0) ** 2 * np.outer(clock, clock)
                + p.get("measurementSd", 0) ** 2 * differences @ differences.T
            )
            total += stats.multivariate_normal.logpdf(dx, p["mu"] * clock + damage, covariance)
    return total


def fit(data, options, **start):
    def depth(logs):
        return -log_likelihood(sets[data], options, dict(zip(start, np.exp(logs))))

    best = optimize.minimize(depth, np.log(list(start.values())), method="BFGS", jac="3-point")
    # A deviation that ran off toward 0 is at its boundary, and has no curvature.
    inside = np.exp(best.x) > 0.01
    moves = 1e-3 * np.eye(len(start))[inside]
    curvature = [
        [sum(i * j * depth(best.x + i * u + j * v) for i in (1, -1) for j in (1, -1)) / 4e-6 for v in moves]
        for u in moves
    ]
    errors = np.exp(best.x[inside]) * np.sqrt(np.diag(np.linalg.inv(curvature)))
    return {
        "data": data,
        "options": options,
        "logLikelihood": -best.fun,
        "parameters": dict(zip(start, np.exp(best.x) * inside)),
        "standardErrors": dict(zip(np.array(list(start))[inside], errors)),
    }


sets = {
    "noisy": simulate(lambda c, n: rng.normal(rng.normal(1, 0.3) * c + 2 * n, np.sqrt(0.09 * c + 0.64 * n)), 0.4),
    "rising": simulate(lambda c, n: rng.gamma(4 * c + 8 * n, 0.25), 0),
}
noisy = {"process": "wiener", "measurementError": True}
power = {"timeScale": "power"}
fits = [
    fit("noisy", {**noisy, "shocks": True}, mu=1, sigma=1, measurementSd=0.4, damageMean=2, damageSd=1),
    fit("noisy", {**noisy, **power, "randomDrift": True, "shocks": True},
        mu=1, sigma=0.3, driftSd=0.3, measurementSd=0.4, b=1.2, damageMean=2, damageSd=0.8),
    fit("noisy", {**noisy, "randomDrift": True}, mu=1, sigma=1, driftSd=0.3, measurementSd=0.4),
    fit("noisy", {**noisy, "randomDrift": True, "exactStart": True}, mu=1, sigma=1, driftSd=0.3, measurementSd=0.4),
    fit("noisy", {"process": "linear-path"}, mu=1, driftSd=0.3, measurementSd=1),
    fit("noisy", {"process": "linear-path", **power}, mu=1, driftSd=0.3, measurementSd=1, b=1),
    fit("rising", {"process": "gamma", **power}, shapeRate=4, scale=0.25, b=1),
    fit("rising", {"process": "gamma", **power, "shocks": True}, shapeRate=4, scale=0.25, b=1, damageMean=2),
    fit("rising", {"process": "inverse-gaussian", **power}, meanRate=1, shape=4, b=1),
    fit("rising", {"process": "inverse-gaussian", "shocks": True}, meanRate=1, shape=4, damageMean=2),
]
(Path(__file__).parent.parent / "fits-simulated.json").write_text(json.dumps({"data": sets, "fits": fits}) + "\n")
