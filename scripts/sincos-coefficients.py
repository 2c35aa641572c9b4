"""Prints the coefficients in assembly/sincos.ts. Needs mpmath.

They are Chebyshev fits, in z = t^2 on |t| <= 1/2, of sin(pi t) / t and (cos(pi t) - 1) / z.
"""
from mpmath import chebyfit, cos, mp, nstr, pi, sin, sqrt

mp.dps = 50
fits = {
    "SINE": (lambda z: sin(pi * sqrt(z)) / sqrt(z), 9),
    "COSINE": (lambda z: (cos(pi * sqrt(z)) - 1) / z, 8),
}
for name, (function, terms) in fits.items():
    coefficients, error = chebyfit(function, [mp.mpf(10) ** -30, 0.25], terms, error=True)
    print(name, "error", nstr(error, 2), [float(c) for c in reversed(coefficients)])
