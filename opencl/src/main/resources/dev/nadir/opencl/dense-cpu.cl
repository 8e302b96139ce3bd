// The kernels of dense-gpu.cl in the CPU shape: a task is one item with wide vectors. The four
// columns of a step lie far apart, so that memory sees a few long streams.

real total(real8 v) {
  real4 four = v.lo + v.hi;
  return (four.s0 + four.s1) + (four.s2 + four.s3);
}

// Sets z to `start` plus the product of a panel's columns from..to with their x.
void predict(__global const real *panel, int height, int count, __global const int *chosen,
             int from, int to, __global const real *x, real start, __global real *z) {
  for (int i = 0; i < count; i++) z[i] = start;
  int quarter = (to - from) / 4;
  for (int j = from; j < from + quarter; j++) {
    __global const real *a0 = panel + COLUMN(j), *a1 = panel + COLUMN(j + quarter),
        *a2 = panel + COLUMN(j + 2 * quarter), *a3 = panel + COLUMN(j + 3 * quarter);
    real x0 = x[j], x1 = x[j + quarter], x2 = x[j + 2 * quarter], x3 = x[j + 3 * quarter];
    int i = 0;
    for (; i + 8 <= count; i += 8) {
      vstore8(vload8(0, z + i) + x0 * vload8(0, a0 + i) + x1 * vload8(0, a1 + i)
              + x2 * vload8(0, a2 + i) + x3 * vload8(0, a3 + i), 0, z + i);
    }
    for (; i < count; i++) z[i] += x0 * a0[i] + x1 * a1[i] + x2 * a2[i] + x3 * a3[i];
  }
  for (int j = from + 4 * quarter; j < to; j++) {
    __global const real *column = panel + COLUMN(j);
    real xj = x[j];
    for (int i = 0; i < count; i++) z[i] += xj * column[i];
  }
}

// Adds to out the products of a panel's columns from..to with r.
void correlate(__global const real *panel, int height, int count, __global const int *chosen,
               int from, int to, const real *r, __global real *out) {
  int quarter = (to - from + 3) / 4;
  for (int j = from; j < from + quarter; j++) {
    __global const real *a0 = panel + COLUMN(j), *a1 = panel + COLUMN(min(j + quarter, to - 1)),
        *a2 = panel + COLUMN(min(j + 2 * quarter, to - 1)),
        *a3 = panel + COLUMN(min(j + 3 * quarter, to - 1));
    real8 s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    // The panel and r are both padded with zeros.
    for (int i = 0; i < count; i += 8) {
      real8 ri = vload8(0, r + i);
      s0 += vload8(0, a0 + i) * ri;
      s1 += vload8(0, a1 + i) * ri;
      s2 += vload8(0, a2 + i) * ri;
      s3 += vload8(0, a3 + i) * ri;
    }
    out[j] += total(s0);
    if (j + quarter < to) out[j + quarter] += total(s1);
    if (j + 2 * quarter < to) out[j + 2 * quarter] += total(s2);
    if (j + 3 * quarter < to) out[j + 3 * quarter] += total(s3);
  }
}

// A task takes a panel and a part of the columns.
KERNEL multiply(TASKS, SLAB, int parts, __global const real *x, int intercept,
                __global real *out, int all_rows) {
  int part = TASK % parts, p = TASK / parts;
  predict(PANEL(p), height, ROWS_OF(p), chosen, CUT(n, part, parts), CUT(n, part + 1, parts), x,
          intercept && part == 0 ? x[n] : 0, out + (long) part * all_rows + first + p * height);
}

KERNEL multiply_transposed(TASKS, SLAB, int parts, int across, __global const real *r,
                           __global real *out) {
  int part = TASK % parts, from = TASK / parts * across, to = from + min(across, n - from);
  real padded[MAX_HEIGHT] __attribute__((aligned(64)));
  out += (long) part * n;
  for (int j = from; j < to && first == 0; j++) out[j] = 0;
  EACH_PANEL(p, part, parts) {
    int count = ROWS_OF(p);
    for (int i = 0; i < count; i++) padded[i] = r[first + p * height + i];
    for (int i = count; i < height; i++) padded[i] = 0;
    correlate(PANEL(p), height, count, chosen, from, to, padded, out);
  }
}

// Uses each panel twice while it is in cache.
KERNEL gradient(TASKS, SLAB, int parts, int lanes, __global const real *x, int intercept,
                __global real *z, __global const real *y, __global const real *weights,
                int logistic, real width, __global real *out) {
  real slopes[MAX_HEIGHT] __attribute__((aligned(64)));
  out += (long) TASK * n;
  for (int j = 0; j < n && first == 0; j++) out[j] = 0;
  EACH_PANEL(p, TASK, parts) {
    int count = ROWS_OF(p), top = first + p * height;
    predict(PANEL(p), height, count, chosen, 0, n, x, intercept ? x[n] : 0, z + top);
    for (int i = 0; i < count; i++) {
      slopes[i] = weights[top + i] * slope(logistic, width, z[top + i], y[top + i]);
    }
    for (int i = count; i < height; i++) slopes[i] = 0;
    correlate(PANEL(p), height, count, chosen, 0, n, slopes, out);
  }
}
