"""The textbook's formulas as printed, at 60 digits: a second calculation for the tests."""

import json
from itertools import accumulate, pairwise
from pathlib import Path

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 60

YANGTZE = [174, 179, 183, 189, 207, 234, 220.5, 256, 270, 285]


def cases(name):
    return json.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def noisy(seed, count):
    """A positive series that grows by about 5% a period."""
    noise = np.random.default_rng(seed).normal(0, 0.04, count)
    return 50 * np.exp(0.05 * np.arange(count) + noise)


def whole(fit, steps):
    return np.concatenate((fit.fitted, fit.forecast(steps)))


def exact(values):
    return [mp.mpf(float(value)) for value in values]


def regress(rows, target):
    design = mp.matrix(rows)
    return list(mp.lu_solve(design.T * design, design.T * mp.matrix(target)))


def means(sums):
    return [(before + after) / 2 for before, after in pairwise(sums)]


def steps_of(sums):
    return [after - before for before, after in pairwise(sums)]


def restore(sums):
    return np.array([sums[0], *steps_of(sums)], dtype=float)


def bernoulli_sums(sums, power, steps):
    a, b = regress([[-z, z**power] for z in means(sums)], steps_of(sums))
    rest = 1 - mp.mpf(power)
    return [
        ((sums[0] ** rest - b / a) * mp.exp(-a * rest * k) + b / a) ** (1 / rest)
        for k in range(len(sums) + steps)
    ]


def ngbm(values, power, steps):
    return restore(bernoulli_sums(list(accumulate(exact(values))), power, steps))


def gm11(values, steps):
    return ngbm(values, 0, steps)


def fgm(values, order, steps):
    def summed(series, r):
        return [
            sum(mp.binomial(k - i + r - 1, k - i) * series[i] for i in range(k + 1))
            for k in range(len(series))
        ]

    order = mp.mpf(order)
    curve = bernoulli_sums(summed(exact(values), order), 0, steps)
    return np.array(summed(curve, -order), dtype=float)


def dgm11(values, steps):
    sums = list(accumulate(exact(values)))
    p, q = regress([[before, 1] for before in sums[:-1]], sums[1:])
    curve = [sums[0]]
    while len(curve) < len(sums) + steps:
        curve.append(p * curve[-1] + q)
    return restore(curve)


def gm21(values, steps):
    x = exact(values)
    sums = list(accumulate(x))
    rows = [[-value, -z, 1] for value, z in zip(x[1:], means(sums), strict=True)]
    a1, a2, b = regress(rows, steps_of(x))
    roots = [(-a1 + sign * mp.sqrt(a1**2 - 4 * a2)) / 2 for sign in (1, -1)]
    u, v = (mp.exp(root * (len(x) - 1)) for root in roots)
    start, end = sums[0] - b / a2, sums[-1] - b / a2
    weights = (end - v * start) / (u - v), (u * start - end) / (u - v)
    return restore(
        [
            mp.re(weights[0] * mp.exp(roots[0] * k) + weights[1] * mp.exp(roots[1] * k) + b / a2)
            for k in range(len(x) + steps)
        ]
    )


def dgm21(values, steps):
    x = exact(values)
    a, b = regress([[-value, 1] for value in x[1:]], steps_of(x))
    span = range(len(x) + steps)
    return restore([x[0] + b * k / a + (x[0] - b / a) * (1 - mp.exp(-a * k)) / a for k in span])
