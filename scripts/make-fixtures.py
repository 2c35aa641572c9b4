"""Writes test/fixtures/independent.json from mpmath, SciPy and R, without using akme. Needs Rscript on the PATH."""
import itertools, json, pathlib, subprocess

import numpy as np
from mpmath import mp, mpf, betainc, cos, exp, log, pi, quad, sin, sqrt
from scipy import stats

mp.dps = 40
FIXTURES = pathlib.Path(__file__).parent.parent / "test" / "fixtures"
RULE = next(r for r in json.loads((FIXTURES / "special-functions.json").read_text())["radialQuadrature"] if r["order"] == 4)
SIGMAS = [1 / 16, 1 / 8, 1 / 4]
random = np.random.default_rng(1)


def features(points, sigmas=SIGMAS):
    """One row for each dimension of the default map, in 40 digits."""
    return [
        [sqrt(mpf(weight) / 4) * wave(mpf(root) / sigma * (cos(pi * i / 4) * x + sin(pi * i / 4) * y)) for x, y in points]
        for sigma in sigmas for wave in (cos, sin) for root, weight in zip(RULE["roots"], RULE["weights"]) for i in range(4)
    ]


def floats(points):
    return np.array(features(points), dtype=float)


def embedding(name, points, window):
    points = points.tolist()
    rows = features(points, [sigma * (window[2] - window[0]) for sigma in SIGMAS])
    means = [sum(row) / len(row) for row in rows]
    variances = [sum((v - mean) ** 2 for v in row) / (len(row) - 1) for row, mean in zip(rows, means)]
    return {"name": name, "window": window, "points": points, "mean": list(map(float, means)), "variance": list(map(float, variances))}


def r(code, numbers):
    text = " ".join(map(repr, np.ravel(numbers).tolist()))
    script = f'v <- scan("stdin", quiet=TRUE); cat(format({{{code}}}, digits=17))'
    return list(map(float, subprocess.run(["Rscript", "-e", script], input=text, text=True, capture_output=True, check=True).stdout.split()))


def oneway(samples, equal):
    sizes = ",".join(str(sample.shape[1]) for sample in samples)
    code = f"g <- factor(rep(1:{len(samples)}, c({sizes}))); apply(matrix(v, length(g)), 2, function(y) {{o <- oneway.test(y ~ g, var.equal={equal}); c(o$statistic, o$parameter[2], o$p.value)}})"
    values = r(code, np.hstack(samples))
    return {"f": values[0::3], "df2": values[1::3], "p": values[2::3]}


def pattern(count, power=1):
    return np.round(random.random((count, 2)) ** [power, 1], 3).tolist()


def landau(hmp, count):
    shift = 1 / mpf(hmp) - log(count) - 1 + mp.euler
    return float(quad(lambda t: exp(-t * log(t) - shift * t) * sin(pi * t) / (pi * t), [0] + [2.0**k / 64 for k in range(7)] + list(range(2, 120))))


def jzs(t, n1, n2):
    size, df = mpf(n1) * n2 / (n1 + n2), mpf(n1) + n2 - 2
    ratio = lambda g: ((1 + t * t / df) / (1 + t * t / (df * (1 + size * g)))) ** ((df + 1) / 2) / sqrt(1 + size * g)
    return float(log(quad(lambda z: ratio(exp(z)) * exp(-z / 2 - exp(-z) / 4) / (2 * sqrt(pi)), np.arange(-10, 70.0, 2).tolist())))


patterns = [pattern(12), pattern(30, 2), pattern(19)]
groups = [[pattern(count + i, power) for i in range(size)] for count, size, power in [(1, 5, 1), (8, 7, 2), (5, 4, 1)]]
replicates = [np.array([floats(p).mean(axis=1) for p in group]).T for group in groups]
welch = stats.ttest_ind(replicates[0], replicates[1], axis=1, equal_var=False)
summary = [(s.mean(axis=1), s.std(axis=1, ddof=1)) for s in map(floats, patterns)]
small = [pattern(5), pattern(6, 4)]
pooled = floats(small[0] + small[1])
reciprocals = [
    (1 / stats.ttest_ind(pooled[:, list(c)], np.delete(pooled, c, axis=1), axis=1, equal_var=False).pvalue).sum()
    for c in itertools.combinations(range(11), 5)
]
p_values = np.round(random.random(40) ** 3, 3).tolist()
utm = [500000, 5700000, 501024, 5701024]

result = {
    "embeddings": [
        embedding("UTM coordinates", utm[:2] + 1024 * random.random((150, 2)), utm),
        embedding("a tiny cluster in UTM coordinates", [500300, 5700600] + 0.01 * random.random((40, 2)), utm),
        embedding("a tiny cluster", [0.3, 0.6] + 1e-5 * random.random((150, 2)), [0, 0, 1, 1]),
        embedding("a tiny cluster at the origin, where every cosine is flat", 1e-5 * random.random((300, 2)), [0, 0, 1, 1]),
    ],
    "student": [
        {"t": t, "df": df, "logP": float(log(betainc(mpf(df) / 2, 0.5, 0, df / (df + mpf(t) ** 2), regularized=True)))}
        for df in [1.2, 3, 14.4, 14.6, 20, 51.5, 300] for t in [0.2, 1, 1.7, 3, 6.9, 7.2, 13, 31, 33, 1e9]
    ],
    "harmonicMean": [
        {"hmp": 1 / (shift + np.log(96) + 0.42), "count": 96, "p": landau(1 / (shift + np.log(96) + 0.42), 96)}
        for shift in [-3, -1, 0, 2, 3.99, 4.01, 6, 30]
    ],
    "jzs": [{"t": t, "n1": n1, "n2": n2, "logBayesFactor": jzs(t, n1, n2)} for n1, n2 in [(2, 3), (2, 5000), (7.5, 12), (400, 400)] for t in [1, 3.3, 8, 16.5, 18, 300]],
    "patterns": patterns,
    "groups": groups,
    "replicated": {"t": welch.statistic.tolist(), "p": welch.pvalue.tolist()},
    "effectiveSize": {"sizes": [6.5, 11], "p": stats.ttest_ind_from_stats(*summary[0], 6.5, *summary[1], 11, equal_var=False).pvalue.tolist()},
    "anova": {"welch": oneway(list(map(floats, patterns)), "FALSE"), "pooled": oneway(list(map(floats, patterns)), "TRUE")},
    "anovaReplicated": {"welch": oneway(replicates, "FALSE"), "pooled": oneway(replicates, "TRUE")},
    "permutation": {"patterns": small, "p": float(np.mean(np.array(reciprocals) >= reciprocals[0] * (1 - 1e-9)))},
    "benjaminiHochberg": {"p": p_values, "adjusted": r('p.adjust(v, "BH")', p_values)},
    "binomial": [{"hits": k, "runs": n, "interval": r("binom.test(v[1], v[2])$conf.int", [k, n])} for k, n in [(0, 20), (20, 20), (3, 50), (104, 2000)]],
}
(FIXTURES / "independent.json").write_text(json.dumps(result) + "\n")
