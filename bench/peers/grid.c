// The moment grid of the default map, for points in the unit square.
// Each projected point adds eight powers of its offset to its bin, and a frequency is a Taylor series over the bins.
#include <complex.h>
#include <math.h>
#include <string.h>

#include "harness.h"

enum { TERMS = 8, BLOCK = 256, MOST_BINS = 512 };
typedef double Powers __attribute__((vector_size(8 * TERMS)));

static Powers bins[MOST_BINS];

static void fill(const double *x, const double *y, long n, double u, double v, double first) {
  double offsets[BLOCK];
  int places[BLOCK];
  memset(bins, 0, sizeof bins);
  for (long start = 0; start < n; start += BLOCK) {
    int size = n - start < BLOCK ? n - start : BLOCK;
    for (int i = 0; i < size; i++) {
      double position = u * x[start + i] + v * y[start + i] - first;
      places[i] = (int)(position + 0.5);
      offsets[i] = position - places[i];
    }
    for (int i = 0; i < size; i++) {
      double d = offsets[i], d2 = d * d, d4 = d2 * d2;
      bins[places[i]] += (Powers){1, d, 1, d, 1, d, 1, d} * (Powers){1, 1, d2, d2, 1, 1, d2, d2} * (Powers){1, 1, 1, 1, d4, d4, d4, d4};
    }
  }
}

// The sum of exp(i × angle) over the points, at `step` radians a bin.
static double complex series(double step, double first, int count) {
  Powers factors, byCosine = {0}, bySine = {0};
  double term = 1;
  for (int k = 0; k < TERMS; term *= step / ++k) factors[k] = k & 2 ? -term : term;
  double complex phase = cexp(I * step * first), turn = cexp(I * step), sum = 0;
  for (int bin = 0; bin < count; bin++, phase *= turn) {
    byCosine += creal(phase) * bins[bin];
    bySine += cimag(phase) * bins[bin];
  }
  for (int k = 0; k < TERMS; k++) sum += (k & 1 ? I : 1) * factors[k] * (byCosine[k] + I * bySine[k]);
  return sum;
}

static void embed(const double *x, const double *y, long n) {
  double width = 0.17 / (16 * ROOTS[3]);
  for (int line = 0; line < 4; line++) {
    double u = cos(M_PI * line / 4) / width, v = sin(M_PI * line / 4) / width, first = floor(fmin(u, 0));
    int count = fabs(u) + v + 3;
    fill(x, y, n, u, v, first);
    for (int root = 0; root < 4; root++) {
      double complex doubled = series(4 * ROOTS[root] * width, first, count);
      for (int band = 2; band >= 0; band--) {
        double complex single = doubled;
        doubled = series(2 * (16 >> band) * ROOTS[root] * width, first, count);
        record(16 * band + 4 * root + line, creal(single), cimag(single), (n + creal(doubled)) / 2, n);
      }
    }
  }
}
