"""Write distributions.json into the folder above: each family's cdf, survival and density, far into both tails. Needs mpmath."""
import json
import pathlib

import mpmath as mp

mp.mp.dps = 400
m = mp.mpf


def normal(mean, sd):
    return lambda x: mp.ncdf(x, mean, sd), lambda x: mp.npdf(x, mean, sd)


def truncatedNormal(mu, sigma, lower=-mp.inf, upper=mp.inf):
    cdf, pdf = normal(mu, sigma)
    mass = cdf(upper) - cdf(lower)
    return lambda x: (cdf(x) - cdf(lower)) / mass, lambda x: pdf(x) / mass


def lognormal(logMean, logSd):
    return lambda x: mp.ncdf(mp.log(x), logMean, logSd), lambda x: mp.npdf(mp.log(x), logMean, logSd) / x


def gamma(shape, scale):
    log_front = lambda x: shape * mp.log(x / scale) - x / scale - mp.loggamma(shape)
    cdf = lambda x: mp.exp(log_front(x)) / shape * mp.hyp1f1(1, shape + 1, x / scale, maxterms=10**6)
    return cdf, lambda x: mp.exp(log_front(x)) / x


def exponential(rate):
    return gamma(m(1), 1 / rate)


def weibull(shape, scale):
    power = lambda x: (x / scale) ** shape
    return lambda x: 1 - mp.exp(-power(x)), lambda x: shape / x * power(x) * mp.exp(-power(x))


def inverseGaussian(mean, shape):
    root = lambda x: mp.sqrt(shape / x)
    cdf = lambda x: mp.ncdf(root(x) * (x / mean - 1)) + mp.exp(2 * shape / mean) * mp.ncdf(-root(x) * (x / mean + 1))
    return cdf, lambda x: root(x) / x * mp.npdf(root(x) * (x / mean - 1))


CASES = [
    (normal, dict(mean=8.4823e-9, sd=6.0016e-10), [0, 8e-9, 2.5e-8]),
    (truncatedNormal, dict(mu=5, sigma=3, lower=2, upper=8), [2.001, 4, 7.999]),
    (truncatedNormal, dict(mu=0, sigma=1, lower=20), [20.001, 20.05, 25]),
    (truncatedNormal, dict(mu=0, sigma=1, upper=-9), [-20, -9.1]),
    (lognormal, dict(logMean=-3, logSd=0.4), [1e-5, 0.05, 100]),
    (exponential, dict(rate=5e-5), [1e-12, 2e4, 1e7]),
    (gamma, dict(shape=0.2, scale=3), [1e-60, 0.5, 900]),
    (gamma, dict(shape=20, scale=0.01), [1e-4, 0.2, 3]),
    (gamma, dict(shape=29.9, scale=1), [1, 29, 31, 300]),
    (gamma, dict(shape=30, scale=1), [1, 30.9, 31, 300]),
    (gamma, dict(shape=1e6, scale=1e-9), [0.98e-3, 1e-3, 1.0005e-3, 1.02e-3]),
    (weibull, dict(shape=0.7, scale=400), [1e-20, 300, 1e6]),
    (weibull, dict(shape=2.5, scale=1000), [1e-3, 900, 1e4]),
    (inverseGaussian, dict(mean=2, shape=0.5), [0.002, 1, 800]),
    (inverseGaussian, dict(mean=1e-3, shape=50), [0.9e-3, 1e-3, 1.1e-3]),
]

rows = []
for family, parameters, points in CASES:
    cdf, pdf = family(**{key: m(value) for key, value in parameters.items()})
    values = [dict(x=x, cdf=float(cdf(m(x))), survival=float(1 - cdf(m(x))), density=float(pdf(m(x)))) for x in points]
    rows.append(json.dumps(dict(family=family.__name__, parameters=parameters, values=values)))
(pathlib.Path(__file__).resolve().parents[1] / "distributions.json").write_text("[\n " + ",\n ".join(rows) + "\n]\n")
