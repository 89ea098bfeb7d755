"""What a researcher would write without shockwear: each paper's process in vectorised NumPy, and as a Numba loop.

Reads {paper, method, parameters, times, runs, seed} as a JSON line, answers {seconds, reliability}, and repeats.
The Numba loops run on either of NumPy's samplers: the classic np.random functions, or the faster Generator.
"""
import json
import sys
import time

import numpy as np
from numba import njit
from numba.experimental import jitclass

CHUNK = 50_000  # small enough for the arrays to stay in cache


@jitclass([])
class Classic:
    def __init__(self, seed):
        np.random.seed(seed)

    def normal(self, mean, sd):
        return np.random.normal(mean, sd)

    def exponential(self, mean):
        return np.random.exponential(mean)


def lyu_numpy(rng, n, H, D, phi, mu1, sd1, mu2, sd2, muW, sdW, muY, sdY, lam, j):
    lives, alive = np.empty(n), np.arange(n)
    t, x, rate, shocks = np.zeros(n), np.full(n, phi), rng.normal(mu1, sd1, n), 0
    while alive.size:
        gap = rng.exponential(1 / lam, alive.size)
        reached = x + rate * gap
        worn = reached >= H
        t = t + np.where(worn, (H - x) / rate, gap)
        x = reached + rng.normal(muY, sdY, alive.size)
        lives[alive] = t
        keep = np.flatnonzero(~worn & (x < H) & (rng.normal(muW, sdW, alive.size) <= D))
        alive, t, x, shocks = alive[keep], t[keep], x[keep], shocks + 1
        rate = rng.normal(mu2, sd2, alive.size) if shocks == j else rate[keep]
    return lives


@njit
def lyu_numba(rng, n, H, D, phi, mu1, sd1, mu2, sd2, muW, sdW, muY, sdY, lam, j):
    lives = np.empty(n)
    for i in range(n):
        t, x, rate, shocks = 0.0, phi, rng.normal(mu1, sd1), 0
        while True:
            gap = rng.exponential(1 / lam)
            if x + rate * gap >= H:
                t += (H - x) / rate
                break
            t += gap
            x += rate * gap + rng.normal(muY, sdY)
            if x >= H or rng.normal(muW, sdW) > D:
                break
            shocks += 1
            if shocks == j:
                rate = rng.normal(mu2, sd2)
        lives[i] = t
    return lives


def chang_numpy(rng, n, edges, D, mu, sd, phi, muW, sdW, muY, sdY, lam):
    """Each pass takes every unit to its next shock or level; a gap that a level cut short is drawn afresh."""
    lives, alive = np.empty(n), np.arange(n)
    t, x, state, rate = np.zeros(n), np.full(n, phi), np.zeros(n, int), rng.normal(mu[0], sd[0], n)
    while alive.size:
        gap, edge = rng.exponential(1 / lam, alive.size), edges[state]
        to_edge = (edge - x) / rate
        shocked = gap < to_edge
        t = t + np.minimum(gap, to_edge)
        broken = shocked & (rng.normal(muW, sdW, alive.size) > D[state])
        x = np.where(shocked, x + rate * gap + rng.normal(muY, sdY, alive.size), edge)
        lives[alive] = t
        keep = np.flatnonzero(~broken & (x < edges[-1]))
        alive, t, x, state, rate = alive[keep], t[keep], x[keep], state[keep], rate[keep]
        moved = np.flatnonzero(x >= edges[state])
        entered = state[moved] = np.searchsorted(edges, x[moved], side="right")
        rate[moved] = mu[entered] + sd[entered] * rng.standard_normal(moved.size)
    return lives


@njit
def chang_numba(rng, n, edges, D, mu, sd, phi, muW, sdW, muY, sdY, lam):
    lives = np.empty(n)
    for i in range(n):
        t, x, state, rate = 0.0, phi, 0, rng.normal(mu[0], sd[0])
        while True:
            gap = rng.exponential(1 / lam)
            if x + rate * gap >= edges[state]:
                t += (edges[state] - x) / rate
                x = edges[state]
            else:
                t += gap
                if rng.normal(muW, sdW) > D[state]:
                    break
                x += rate * gap + rng.normal(muY, sdY)
            if x >= edges[-1]:
                break
            if x >= edges[state]:
                while x >= edges[state]:
                    state += 1
                rate = rng.normal(mu[state], sd[state])
        lives[i] = t
    return lives


def arguments(paper, p):
    shocks = [float(p[key]) for key in ("muW", "sigmaW", "muY", "sigmaY", "lambda")]
    if paper == "lyu":
        wear = [float(p[key]) for key in ("H", "D1", "phi", "muBeta1", "sigmaBeta1", "muBeta2", "sigmaBeta2")]
        return [*wear, *shocks, p["j"]]
    lists = [np.array(values, float) for values in (p["L"] + [p["H"]], p["D"], p["muBeta"], p["sigmaBeta"])]
    return [*lists, float(p["phi"]), *shocks]


for line in sys.stdin:
    task = json.loads(line)
    method, _, sampler = task["method"].partition("-")
    play, args = globals()[f"{task['paper']}_{method}"], arguments(task["paper"], task["parameters"])
    rng = (Classic if sampler == "classic" else np.random.default_rng)(task["seed"])
    play(rng, 10, *args)  # compiling is not timed
    start = time.perf_counter()
    alive = np.zeros(len(task["times"]))
    for done in range(0, task["runs"], CHUNK):
        lives = play(rng, min(CHUNK, task["runs"] - done), *args)
        alive += [np.count_nonzero(lives > t) for t in task["times"]]
    print(json.dumps({"seconds": time.perf_counter() - start, "reliability": list(alive / task["runs"])}), flush=True)
