// Means and variances of the default map's features, from a sine and a cosine of every point.
#include "harness.h"

static void embed(const double *x, const double *y, long n) {
  for (int f = 0; f < 48; f++) {
    double frequency = ROOTS[f / 4 % 4] * (16 >> f / 16), angle = M_PI * (f % 4) / 4;
    double u = frequency * cos(angle), v = frequency * sin(angle);
    double cosines = 0, sines = 0, squares = 0;
    // Two loops, because gcc merges a sine and cosine into sincos, which it then does not vectorise.
    for (long i = 0; i < n; i++) {
      double c = cos(u * x[i] + v * y[i]);
      cosines += c;
      squares += c * c;
    }
    for (long i = 0; i < n; i++) sines += sin(u * x[i] + v * y[i]);
    record(f, cosines, sines, squares, n);
  }
}
