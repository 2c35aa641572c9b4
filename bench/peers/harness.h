// Times a C peer. Reads x then y as doubles; prints seconds, then the first mean.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double ROOTS[] = {0.396120568480997, 1.1767346714185922, 2.201067662918958, 3.4836109980286616};
double moments[48][4];

static void embed(const double *x, const double *y, long n);

static void record(int f, double cosines, double sines, double squares, long n) {
  moments[f][0] = cosines / n;
  moments[f][1] = sines / n;
  moments[f][2] = (squares - cosines * cosines / n) / (n - 1);
  moments[f][3] = (n - squares - sines * sines / n) / (n - 1);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
  long n = argc > 2 ? atol(argv[2]) : 0, runs = 0;
  double *points = malloc(2 * n * sizeof(double));
  if (n < 2 || fread(points, sizeof(double), 2 * n, fopen(argv[1], "rb")) != 2 * (size_t)n) return 1;
  double start = now();
  for (; now() - start < 0.3; runs++) embed(points, points + n, n);
  printf("%g %.17g\n", (now() - start) / runs, moments[0][0] * sqrt(0.22799810867305964 / 4));
}
