"""A plain second implementation: each formula as published, at one k, with no shared sums."""

import math

import numpy as np
from scipy.optimize import brentq


def descending(x):
    return np.sort(x)[::-1]


def positives(x):
    return descending(x[x > 0])


def log_excesses(x, k):
    x = descending(x)
    return np.log1p((x[:k] - x[k]) / x[k])


def m_j(x, k, j):
    return np.mean(log_excesses(x, k) ** j)


def rho(x, k, tau, form="absolute"):
    a, b, c = m_j(x, k, 1), (m_j(x, k, 2) / 2) ** (1 / 2), (m_j(x, k, 3) / 6) ** (1 / 3)
    t = math.log(a / b) / math.log(b / c) if tau == 0 else (a**tau - b**tau) / (b**tau - c**tau)
    signed = 3 * (t - 1) / (t - 3)
    return -abs(signed) if form == "absolute" else min(0, signed)


def beta(x, k, r):
    x, i = positives(x), np.arange(1, k + 1)
    u = i * np.log(x[:k] / x[1 : k + 1])
    d = np.mean((i / k) ** -r)
    d0, d1, d2 = (np.mean((i / k) ** (-j * r) * u) for j in range(3))
    return (k / x.size) ** r * (d * d0 - d1) / (d * d1 - d2)


def second_order(x):
    m = positives(x).size
    levels = range(int(m**0.995), int(m**0.999) + 1)
    paths = [np.array([rho(x, k, tau) for k in levels]) for tau in (0, 1)]
    r = min(paths, key=lambda path: np.sum((path - np.median(path)) ** 2))[-1]
    return r, beta(x, levels[-1], r)


def bias_size(x, k, r, b):
    return b * (positives(x).size / k) ** r


def weights(x, k, r, b):
    share = np.arange(1, k) / k
    psi = np.append(-(share**-r - 1) / (r * np.log(share)), 1)
    return np.exp(-bias_size(x, k, r, b) * psi)


def hill(x, k, r=None, b=None):
    return m_j(x, k, 1)


def corrected_hill(x, k, r, b):
    return hill(x, k) * (1 - bias_size(x, k, r, b) / (1 - r))


def weighted_hill(x, k, r, b):
    return np.mean(weights(x, k, r, b) * log_excesses(x, k))


def moment_jackknife(x, k, r, b):
    return (math.sqrt(2 * m_j(x, k, 2)) - (2 - r) * m_j(x, k, 2) / (2 * hill(x, k))) / r


def _jackknife(estimator, x, k, r, b, q, theta=0.5):
    inner = k * round(theta * 100) // 100
    return (estimator(x, k, r, b) - q * estimator(x, inner, r, b)) / (1 - q)


def hill_jackknife(x, k, r, b, theta=0.5):
    return _jackknife(hill, x, k, r, b, theta**r, theta)


def corrected_jackknife(x, k, r, b, theta=0.5, a=None):
    q = theta ** (2 * r) if a is None else a / (a - 1)
    return _jackknife(corrected_hill, x, k, r, b, q, theta)


def refined_q(x, k, r):
    return 2**-r * (1 - (k / positives(x).size) ** -r * (2**r - 1))


def refined_hill_jackknife(x, k, r, b):
    return _jackknife(hill, x, k, r, b, refined_q(x, k, r))


def refined_corrected_jackknife(x, k, r, b):
    return _jackknife(corrected_hill, x, k, r, b, refined_q(x, k, r) ** 2)


def moment(x, k, r, b):
    return hill(x, k) + (1 - 1 / (m_j(x, k, 2) / hill(x, k) ** 2 - 1)) / 2


def mixed_moment(x, k, r, b):
    x = descending(x)
    ell = 1 - np.mean(x[k] / x[:k])
    phi = (hill(x, k) - ell) / ell**2
    return (phi - 1) / (1 + 2 * min(phi - 1, 0))


def likelihood_root(x, k, w):
    """Davison's α, for samples whose fitted γ is clearly positive."""
    x = descending(x)
    excess = x[:k] - x[k]

    def score(alpha):
        s = alpha * excess / (1 + alpha * excess)
        return np.mean(s) + np.mean(w * s) / np.mean(w * np.log1p(alpha * excess)) - 1

    unit = 1 / np.median(excess)
    alpha = brentq(score, 0.02 * unit, 100 * unit, xtol=1e-14 * unit)
    return alpha, np.mean(w * np.log1p(alpha * excess))


def port_ml(x, k, r, b):
    return likelihood_root(x, k, 1.0)[1]


gpd = port_ml


def port_mp(x, k, r, b):
    return likelihood_root(x, k, weights(x, k, r, b))[1]


def unbiased_alpha(index):
    return brentq(lambda a: (1 + index) ** (1 - a) - (1 + index) ** (-2 * a) / 2 - 0.5, 1, 50)


def usual_outer_k(x):
    """The tests' samples are either positive or symmetric."""
    return x.size - 1 if x.min() > 0 else x.size // 2


def caeiro_gomes(x, k, r, b, alpha=None):
    alpha = alpha or unbiased_alpha(-r)
    root = math.sqrt(m_j(x, k, 2 * alpha) / math.gamma(2 * alpha + 1))
    return math.gamma(alpha) / m_j(x, k, alpha - 1) * root


def invariant_hill(x, k, r, b, outer_k=None, corrected=False):
    h = hill(x - descending(x)[outer_k or usual_outer_k(x)], k)
    return h - math.sqrt(h / (2 * k)) if corrected else h


def invariant_caeiro_gomes(x, k, r, b, outer_k=None, alpha=None):
    outer_k = outer_k or usual_outer_k(x)
    excesses = x - descending(x)[outer_k]
    pilot = 1
    for _ in range(2):
        k0 = ((1 + pilot) ** 2 / (2 * pilot) * outer_k ** (2 * pilot)) ** (1 / (2 * pilot + 1))
        pilot = hill(excesses, int(k0))
    return caeiro_gomes(excesses, k, -pilot, b, alpha)


def port_hill(x, k, r, b, q=0.1, corrected=False):
    excesses = x - np.sort(x)[int(x.size * q)]
    return corrected_hill(excesses, k, *second_order(excesses)) if corrected else hill(excesses, k)


def mean_of_order_p(x, k, r, b, p=0.5):
    x = descending(x)
    return (1 - 1 / np.mean((x[:k] / x[k]) ** p)) / p if p else hill(x, k)


def corrected_mean_of_order_p(x, k, r, b, p=0.5):
    h = mean_of_order_p(x, k, r, b, p)
    return h * (1 - bias_size(x, k, r, b) * (1 - p * h) / (1 - r - p * h))


def pickands(x, k, r, b):
    x, j = descending(x), k // 4
    return math.log2((x[j - 1] - x[2 * j - 1]) / (x[2 * j - 1] - x[4 * j - 1]))


def extended_pareto_delta(x, k, r):
    h = hill(x, k)
    mean = np.mean(np.exp(r / h * log_excesses(x, k)))
    return h * (1 - 2 * r) * (1 - r) ** 3 * (mean - 1 / (1 - r)) / r**4


def extended_pareto(x, k, r, b):
    return hill(x, k) - extended_pareto_delta(x, k, r) * r / (1 - r)


def truncated_pareto(x, k, r, b):
    h, ratio = hill(x, k), descending(x)[k] / x.max()
    if h >= -math.log(ratio) / 2:
        return math.nan

    def equation(gamma):
        return gamma + ratio ** (1 / gamma) * math.log(ratio) / (1 - ratio ** (1 / gamma)) - h

    return brentq(equation, h / 2, 1e4, xtol=1e-14)


def trimmed_hill(x, k, r, b, k0=1):
    excesses = log_excesses(x, k)
    return (k0 * excesses[k0] + excesses[k0:].sum()) / (k - k0)


def generalized_hill(x, k, r, b):
    return hill(x, k) + np.mean([math.log(hill(x, i) / hill(x, k)) for i in range(1, k + 1)])
