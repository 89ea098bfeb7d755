"""Gaussian and t copulas by integrating the conditional law, and Frank's tau by Debye's function. Writes ../copulas.json."""
import json
from pathlib import Path

import mpmath as mp
from scipy import integrate, stats


def row(rho, nu, u, v):
    law = stats.t(nu) if nu else stats.norm()
    x, y = law.ppf([u, v])

    def given(s):
        z = law.ppf(s)
        spread = (1 - rho**2) * ((nu + z * z) / (nu + 1) if nu else 1)
        return (stats.t(nu + 1) if nu else law).cdf((y - rho * z) / spread**0.5)

    shape = [[1, rho], [rho, 1]]
    joint = stats.multivariate_t(shape=shape, df=nu) if nu else stats.multivariate_normal(cov=shape)
    cdf = integrate.quad(given, 0, u, epsabs=0, epsrel=1e-10, limit=200)[0]
    return dict(correlation=rho, nu=nu, u=u, v=v, cdf=cdf, logDensity=joint.logpdf([x, y]) - law.logpdf(x) - law.logpdf(y))


def frank_tau(theta):
    with mp.workdps(40):
        return float(1 - 4 / mp.mpf(theta) * (1 - mp.quad(lambda t: t / mp.expm1(t), [0, theta]) / theta))


points = [(0.5, 0.3, 0.6), (0.9934, 0.1627, 0.2077), (-0.8, 0.01, 0.5), (0.3, 1e-9, 1e-6), (-0.999, 0.4, 0.6001)]
Path(__file__).parent.with_name("copulas.json").write_text(json.dumps(dict(
    elliptical=[row(rho, nu, u, v) for nu in (0, 0.7, 1.9724, 250.5) for rho, u, v in points],
    frankTau=[[theta, frank_tau(theta)] for theta in (1e-6, 0.09, 0.11, -5, 54.2398)])))
