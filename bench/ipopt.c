/* The problems of bench/constrained for Ipopt, with exact sparse derivatives.
   Usage: ipopt control|chain VARIABLES. Prints the best time of five, and the objective. */
#include <IpStdCInterface.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int chain, pairs;
static double h;

/* Variable 2k is a state or an abscissa, and 2k + 1 a control or a height. */
static double at(const double *x, int j) {
  return j < 0 ? !chain : j >= 2 * pairs ? j % 2 == 0 : x[j];
}

static Bool objective(Index n, Number *x, Bool fresh, Number *f, UserDataPtr data) {
  *f = 0;
  for (int j = 0; j < n; j++) *f += h * (chain ? j % 2 * x[j] : x[j] * x[j]);
  return TRUE;
}

static Bool gradient(Index n, Number *x, Bool fresh, Number *g, UserDataPtr data) {
  for (int j = 0; j < n; j++) g[j] = h * (chain ? j % 2 : 2 * x[j]);
  return TRUE;
}

static Bool constraints(Index n, Number *x, Bool fresh, Index m, Number *c, UserDataPtr data) {
  for (int i = 0; i < m; i++) {
    double before = at(x, 2 * i - 2), dx = at(x, 2 * i) - before, dy = at(x, 2 * i + 1) - at(x, 2 * i - 1);
    c[i] = chain ? dx * dx + dy * dy - h * h : dx - h * (x[2 * i + 1] - before * before * before);
  }
  return TRUE;
}

typedef struct { Index *rows, *columns; Number *values; int count; } Entries;

static void put(Entries *out, int row, int column, double value) {
  if (column < 0 || column >= 2 * pairs) return;
  if (out->values) out->values[out->count] = value;
  if (out->rows) out->rows[out->count] = row, out->columns[out->count] = column;
  out->count++;
}

static int jacobian_entries(const double *x, Entries out) {
  for (int i = 0; i < pairs + chain; i++) {
    double before = at(x, 2 * i - 2), dx = at(x, 2 * i) - before, dy = at(x, 2 * i + 1) - at(x, 2 * i - 1);
    put(&out, i, 2 * i - 2, chain ? -2 * dx : 3 * h * before * before - 1);
    if (chain) put(&out, i, 2 * i - 1, -2 * dy);
    put(&out, i, 2 * i, chain ? 2 * dx : 1);
    put(&out, i, 2 * i + 1, chain ? 2 * dy : -h);
  }
  return out.count;
}

static int hessian_entries(const double *x, double weight, const double *y, Entries out) {
  for (int j = 0; j < 2 * pairs; j++) {
    int k = j / 2;
    double cubic = j % 2 == 0 && k + 1 < pairs ? 6 * h * x[j] * y[k + 1] : 0;
    put(&out, j, j, chain ? 2 * (y[k] + y[k + 1]) : 2 * h * weight + cubic);
    if (chain) put(&out, j, j - 2, -2 * y[k]);
  }
  return out.count;
}

static double *zeros;

static Bool jacobian(Index n, Number *x, Bool fresh, Index m, Index count, Index *rows, Index *columns,
                     Number *values, UserDataPtr data) {
  jacobian_entries(values ? x : zeros, (Entries){values ? NULL : rows, columns, values, 0});
  return TRUE;
}

static Bool hessian(Index n, Number *x, Bool fresh, Number weight, Index m, Number *y, Bool fresh_y, Index count,
                    Index *rows, Index *columns, Number *values, UserDataPtr data) {
  hessian_entries(values ? x : zeros, weight, values ? y : zeros, (Entries){values ? NULL : rows, columns, values, 0});
  return TRUE;
}

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  chain = strcmp(argv[1], "chain") == 0;
  pairs = atoi(argv[2]) / 2;
  int n = 2 * pairs, m = pairs + chain;
  h = chain ? 2.0 / m : 10.0 / n;
  zeros = calloc(n + 2, sizeof *zeros);
  double *x = malloc(n * sizeof *x), *lower = malloc(n * sizeof *x), *upper = malloc(n * sizeof *x), best = 1e99, f;
  for (int try = 0; try < 5; try++) {
    for (int j = 0; j < n; j++) {
      double t = (j / 2 + 1.0) / m;
      x[j] = !chain ? 0 : j % 2 ? -2 * t * (1 - t) : t;
      upper[j] = !chain && j % 2 ? 0.3 : 1e20;
      lower[j] = -upper[j];
    }
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    IpoptProblem problem = CreateIpoptProblem(n, lower, upper, m, zeros, zeros, jacobian_entries(zeros, (Entries){0}),
        hessian_entries(zeros, 0, zeros, (Entries){0}), 0, objective, constraints, gradient, jacobian, hessian);
    AddIpoptIntOption(problem, "print_level", 0);
    AddIpoptStrOption(problem, "sb", "yes");
    if (IpoptSolve(problem, x, NULL, &f, NULL, NULL, NULL, NULL) != Solve_Succeeded) return 1;
    FreeIpoptProblem(problem);
    clock_gettime(CLOCK_MONOTONIC, &end);
    double seconds = end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec);
    best = seconds < best ? seconds : best;
  }
  printf("%g %.12g\n", best, f);
}
