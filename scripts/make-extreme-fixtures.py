"""Writes test/fixtures/extremes.json: p-values and Bayes factors around and beyond the range of a double. Needs mpmath.

Pattern a has n points at x = i / n, and b is a moved by 1. The map has one direction, one root and bandwidth 1, so its
features are the cosine and sine of sqrt(pi / 2) x. The test is the pooled t, combined by Bonferroni's rule.
"""
import json
from pathlib import Path

from mpmath import beta, cos, exp, fsum, hyp2f1, log10, mp, mpf, pi, quad, sin, sqrt

mp.dps = 40


def pooled_t(feature, n):
    groups = [[feature(sqrt(pi / 2) * (shift + mpf(i) / n)) for i in range(n)] for shift in (0, 1)]
    means = [fsum(group) / n for group in groups]
    squares = fsum((value - mean) ** 2 for group, mean in zip(groups, means) for value in group)
    return (means[0] - means[1]) / sqrt(squares / (2 * n - 2) * 2 / n)


def two_sided(t, df):
    """The regularised incomplete beta function, by its series of positive terms."""
    x, a, b = df / (df + t * t), mpf(df) / 2, mpf(1) / 2
    return x**a * (1 - x) ** b * hyp2f1(a + b, 1, a + 1, x, maxterms=10**6) / (a * beta(a, b))


def bayes_factor(t, n):
    """Rouder et al. (2009), with a Cauchy prior of scale sqrt(2) / 2, integrated over u = ln g."""
    df = 2 * n - 2

    def integrand(u):
        g = exp(u)
        spread = 1 + g * n / 2
        ratio = ((1 + t * t / (spread * df)) / (1 + t * t / df)) ** (-mpf(df + 1) / 2) / sqrt(spread)
        return ratio * exp(-1 / (4 * g)) / sqrt(4 * pi * g)

    return quad(integrand, range(-8, 41, 2))


def case(n):
    ts = [pooled_t(feature, n) for feature in (cos, sin)]
    return {
        "n": n,
        "log10P": float(log10(2 * min(two_sided(t, 2 * n - 2) for t in ts))),
        "log10BayesFactor": float(log10(fsum(bayes_factor(t, n) for t in ts) / 2)),
    }


cases = [case(n) for n in (8, 14, 70, 455, 460, 470, 487, 503, 530, 3000)]
path = Path(__file__).parent.parent / "test/fixtures/extremes.json"
path.write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")
