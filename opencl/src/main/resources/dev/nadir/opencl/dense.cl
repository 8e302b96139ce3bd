// A block of rows is stored in panels of PANEL rows, each in column order and padded with zeros.
// `first` is the block's first row in the whole matrix, `stored` its number of columns, and
// `chosen` lists the n columns in use. With `intercept`, x[n] is added to every prediction.
#define BLOCK __global const real *a, int first, int rows, int stored, \
              __global const int *chosen, int n
#define ENTRY(i, column) a[((long) (i) / PANEL * stored + (column)) * PANEL + (i) % PANEL]

#if GPU_SHAPE

// One work item per row.
__kernel void multiply(BLOCK, __global const real *x, int intercept, __global real *z) {
  EACH_INDEX(i, rows) {
    real sum = 0;
    for (int j = 0; j < n; j++) sum += ENTRY(i, chosen[j]) * x[j];
    z[first + i] = intercept ? sum + x[n] : sum;
  }
}

// One group per column; adds to out.
__kernel void add_transposed(BLOCK, __global const real *r, __global real *out) {
  __local real shared[GROUP];
  for (int j = get_group_id(0); j < n; j += get_num_groups(0)) {
    real sum = 0;
    EACH_IN_GROUP(i, 0, rows) sum += ENTRY(i, chosen[j]) * r[first + i];
    sum = reduce(sum, 0, shared);
    if (get_local_id(0) == 0) out[j] += sum;
  }
}

#else

// A panel's column is two vectors of sixteen.
#define PANELS ((rows + PANEL - 1) / PANEL)
#define COLUMN(panel, j) (a + ((long) (panel) * stored + chosen[j]) * PANEL)
#define TOTAL(v) (((v).s0 + (v).s1) + ((v).s2 + (v).s3))
#if SINGLE
typedef float4 real4;
#else
typedef double4 real4;
#endif

void predict(BLOCK, long panel, __global const real *x, int intercept, __global real *z) {
  real16 low = 0, high = 0;
  for (int j = 0; j < n; j++) {
    low += vload16(0, COLUMN(panel, j)) * x[j];
    high += vload16(1, COLUMN(panel, j)) * x[j];
  }
  real sums[PANEL];
  vstore16(low, 0, sums);
  vstore16(high, 1, sums);
  for (int i = 0; i < PANEL && panel * PANEL + i < rows; i++) {
    z[first + panel * PANEL + i] = intercept ? sums[i] + x[n] : sums[i];
  }
}

void accumulate(BLOCK, long panel, const real *r, __global real *out) {
  real16 low = vload16(0, r), high = vload16(1, r);
  for (int j = 0; j < n; j++) {
    real16 p = vload16(0, COLUMN(panel, j)) * low + vload16(1, COLUMN(panel, j)) * high;
    real4 folded = (p.lo + p.hi).lo + (p.lo + p.hi).hi;
    out[j] += TOTAL(folded);
  }
}

__kernel void multiply(BLOCK, __global const real *x, int intercept, __global real *z) {
  EACH_INDEX(panel, PANELS) predict(a, first, rows, stored, chosen, n, panel, x, intercept, z);
}

// Each work item adds to its own n entries of partial.
__kernel void partial_transposed(BLOCK, __global const real *r, __global real *partial) {
  EACH_INDEX(panel, PANELS) {
    real local_r[PANEL];
    for (int i = 0; i < PANEL; i++) {
      local_r[i] = panel * PANEL + i < rows ? r[first + panel * PANEL + i] : 0;
    }
    accumulate(a, first, rows, stored, chosen, n, panel, local_r, partial + get_global_id(0) * n);
  }
}

// Uses each panel twice while it is in cache. The squared loss is Huber's with an infinite width.
__kernel void partial_gradient(BLOCK, __global const real *x, int intercept, __global real *z,
                               __global const real *y, __global const real *weights,
                               int logistic, real width, __global real *partial) {
  EACH_INDEX(panel, PANELS) {
    predict(a, first, rows, stored, chosen, n, panel, x, intercept, z);
    real slopes[PANEL];
    for (int i = 0; i < PANEL; i++) {
      long row = first + panel * PANEL + i;
      if (row >= first + rows) {
        slopes[i] = 0;
      } else if (logistic) {
        real odds = exp(-fabs(z[row])), smaller = odds / (1 + odds);
        slopes[i] = weights[row] * (z[row] < 0 ? smaller - y[row] : (1 - y[row]) - smaller);
      } else {
        real miss = z[row] - y[row], raised = LARGER(miss, -width);
        slopes[i] = weights[row] * SMALLER(raised, width);
      }
    }
    accumulate(a, first, rows, stored, chosen, n, panel, slopes, partial + get_global_id(0) * n);
  }
}

__kernel void sum_partials(__global const real *partial, int parts, int n, __global real *out) {
  EACH_INDEX(j, n) {
    real sum = 0;
    for (long part = 0; part < parts; part++) sum += partial[part * n + j];
    out[j] = sum;
  }
}

#endif

// One group per entry; adds to out. `chosen` and `centres` hold n left columns, then the right.
__kernel void add_gram(BLOCK, int across, __global const real *centres,
                       __global const real *weights, __global real *out) {
  __local real shared[GROUP];
  for (long entry = get_group_id(0); entry < (long) n * across; entry += get_num_groups(0)) {
    int left = entry / across, right = n + entry % across, done = 0;
    real sum = 0;
#if !GPU_SHAPE
    real16 sums = 0;
    for (; done + 16 <= rows; done += 16) {
      sums += (vload16(0, &ENTRY(done, chosen[left])) - centres[left])
          * (vload16(0, &ENTRY(done, chosen[right])) - centres[right])
          * vload16(0, weights + first + done);
    }
    real4 folded = (sums.lo + sums.hi).lo + (sums.lo + sums.hi).hi;
    sum = TOTAL(folded);
#endif
    EACH_IN_GROUP(i, done, rows) {
      sum += (ENTRY(i, chosen[left]) - centres[left]) * (ENTRY(i, chosen[right]) - centres[right])
          * weights[first + i];
    }
    sum = reduce(sum, 0, shared);
    if (get_local_id(0) == 0) out[entry] += sum;
  }
}
