// Products of a dense matrix with one vector, in the GPU shape. Neighbouring items take
// neighbouring rows. Each part of a sum has a vector of its own in `out`.

// A task takes GROUP rows and a part of the columns. With `intercept`, x[n] is added.
KERNEL multiply(TASKS, SLAB, int parts, __global const real *x, int intercept,
                __global real *out, int all_rows) {
  int part = TASK % parts;
  long i = (long) (TASK / parts) * GROUP + ITEM;
  if (i >= rows) return;
  __global const real *row = PANEL((int) i / height) + (int) i % height;
  real sum = intercept && part == 0 ? x[n] : 0;
  for (int j = CUT(n, part, parts), end = CUT(n, part + 1, parts); j < end; j++) {
    sum += row[COLUMN(j)] * x[j];
  }
  out[(long) part * all_rows + first + i] = sum;
}

// A task takes `across` columns and a part of the panels. Each run of lanes takes four columns.
KERNEL multiply_transposed(TASKS, SLAB, int parts, int across, __global const real *r,
                           __global real *out) {
  __local real shared[GROUP];
  int lanes = 4 * GROUP / across, part = TASK % parts;
  int j = TASK / parts * across + ITEM / lanes * 4;
  long columns[4];
  real sums[4];
  for (int c = 0; c < 4; c++) {
    columns[c] = COLUMN(min(j + c, n - 1));
    sums[c] = 0;
  }
  EACH_PANEL(p, part, parts) {
    for (int i = ITEM % lanes; i < ROWS_OF(p) && j < n; i += lanes) {
      real ri = r[first + p * height + i];
      for (int c = 0; c < 4; c++) sums[c] += PANEL(p)[columns[c] + i] * ri;
    }
  }
  for (int c = 0; c < 4; c++) {
    real sum = reduce(sums[c], 0, lanes, shared);
    if (ITEM % lanes == 0 && j + c < n) ADD_SLAB(out[(long) part * n + j + c], sum);
  }
}

// Predictions and gradient from one reading. A tile of `lanes` rows is spread over the registers of
// the group: an item holds up to HELD entries of one row. A task takes a part of the panels.
KERNEL gradient(TASKS, SLAB, int parts, int lanes, __global const real *x, int intercept,
                __global real *z, __global const real *y, __global const real *weights,
                int logistic, real width, __global real *out) {
  __local real shared[GROUP], slopes[GROUP], point[HELD * GROUP / MIN_LANES];
  __local int columns[HELD * GROUP / MIN_LANES];
  int lane = ITEM % lanes, own = ITEM / lanes, step = GROUP / lanes;
  for (int j = ITEM; j < n; j += GROUP) {
    point[j] = x[j];
    columns[j] = chosen[j];
  }
  real entries[HELD], sums[HELD];
  for (int k = 0; k < HELD; k++) sums[k] = 0;
  barrier(CLK_LOCAL_MEM_FENCE);
  EACH_PANEL(p, TASK, parts) {
    for (int top = 0; top < ROWS_OF(p); top += lanes) {
      int i = top + lane, inside = i < ROWS_OF(p);
      real sum = 0;
      for (int k = 0; k < HELD; k++) {
        int j = own + k * step;
        entries[k] = inside && j < n ? PANEL(p)[(long) columns[j] * height + i] : 0;
        sum += j < n ? entries[k] * point[j] : 0;
      }
      shared[ITEM] = sum;
      barrier(CLK_LOCAL_MEM_FENCE);
      if (own == 0) {
        real weighted = 0;
        if (inside) {
          int row = first + p * height + i;
          for (int other = 1; other < step; other++) sum += shared[other * lanes + lane];
          sum += intercept ? x[n] : 0;
          z[row] = sum;
          weighted = weights[row] * slope(logistic, width, sum, y[row]);
        }
        slopes[lane] = weighted;
      }
      barrier(CLK_LOCAL_MEM_FENCE);
      for (int k = 0; k < HELD; k++) sums[k] += entries[k] * slopes[lane];
    }
  }
  for (int k = 0; k < HELD; k++) {
    real sum = reduce(sums[k], 0, lanes, shared);
    int j = own + k * step;
    if (lane == 0 && j < n) ADD_SLAB(out[(long) TASK * n + j], sum);
  }
}
