// The kernels of tiles-gpu.cl in the CPU shape. The left vectors of a tile are packed side by side
// into a band, so that the inner loop is an outer product in registers of LANES entries.
#define JOINED(a, b) a##b
#define JOIN(a, b) JOINED(a, b)
typedef JOIN(real, LANES) wide;
#define LOAD JOIN(vload, LANES)
#define STORE JOIN(vstore, LANES)
#define WIDES (LEFT / LANES)
#define UNROLLED _Pragma("unroll")

// The rows of a band, which stays in the first-level cache, and the right columns of one step.
#define DEPTH 128
#define STEP (WIDES == 1 ? 8 : 4)

// The columns whose products stay in registers between two visits to the result.
#define RUN 16

// As in the GPU shape, but a part of `out` is in order of right column, each padded to whole bands.
KERNEL inner_products(TASKS, SLAB, int parts, int count, int gram, int symmetric,
                      __global const real *centres, __global const real *weights,
                      __global const real *vectors, int all_rows, __global real *out) {
  int part = TASK % parts, across = (n - 1) / RIGHT + 1, down = (count - 1) / LEFT + 1;
  // A driver deals runs of tasks, so the long and short bands of a symmetric matrix alternate.
  int turn = TASK / parts / across, left = (turn % 2 ? turn / 2 : down - 1 - turn / 2) * LEFT;
  int from = TASK / parts % across * RIGHT;
  int to = min(from + min(RIGHT, n - from), symmetric ? left + LEFT : n);
  if (from >= to) return;
  long line = down * LEFT;
  out += part * line * n + left;
  for (int j = from; j < to && first == 0; j++) {
    for (int w = 0; w < WIDES; w++) STORE((wide) 0, w, out + j * line);
  }
  wide band[DEPTH * WIDES];
  for (int e = 0; e < DEPTH * WIDES; e++) band[e] = 0;
  int steps = (to - from - 1) / STEP + 1;
  EACH_PANEL(p, part, parts) {
    int stages = (ROWS_OF(p) - 1) / DEPTH + 1;
    for (int stage = 0; stage < stages; stage++) {
      int top = CUT(ROWS_OF(p), stage, stages), depth = CUT(ROWS_OF(p), stage + 1, stages) - top;
      int row = first + p * height + top;
      for (int c = 0; c < min(LEFT, count - left); c++) {
        real *packed = (real *) band + c;
        if (gram) {
          __global const real *x = PANEL(p) + COLUMN(n + left + c) + top;
          real centre = centres[n + left + c];
          for (int i = 0; i < depth; i++) packed[i * LEFT] = (x[i] - centre) * weights[row + i];
        } else {
          __global const real *x = vectors + (long) (left + c) * all_rows + row;
          for (int i = 0; i < depth; i++) packed[i * LEFT] = x[i];
        }
      }
      for (int j = from; j < from + steps; j++) {
        __global const real *columns[STEP];
        wide shifts[STEP], sums[STEP][WIDES];
        UNROLLED for (int c = 0; c < STEP; c++) {
          int taken = min(j + c * steps, to - 1);
          columns[c] = PANEL(p) + COLUMN(taken) + top;
          shifts[c] = gram ? centres[taken] : 0;
          UNROLLED for (int w = 0; w < WIDES; w++) sums[c][w] = 0;
        }
        for (int i = 0; i < depth; i++) {
          UNROLLED for (int c = 0; c < STEP; c++) {
            wide entry = columns[c][i] - shifts[c];
            UNROLLED for (int w = 0; w < WIDES; w++) sums[c][w] += band[i * WIDES + w] * entry;
          }
        }
        UNROLLED for (int c = 0; c < STEP; c++) {
          __global real *target = out + (j + c * steps) * line;
          if (j + c * steps < to) {
            UNROLLED for (int w = 0; w < WIDES; w++) STORE(LOAD(w, target) + sums[c][w], w, target);
          }
        }
      }
    }
  }
}

// A task takes a panel, a part of the columns and all the vectors, four at a time.
KERNEL multiply_several(TASKS, SLAB, int parts, int count, __global const real *vectors,
                        __global real *out, int padded_rows) {
  int part = TASK % parts, p = TASK / parts;
  out += (long) part * count * padded_rows + first + p * height;
  for (long v = 0; v < count; v++) {
    for (int i = 0; i < height; i++) out[v * padded_rows + i] = 0;
  }
  for (int from = CUT(n, part, parts), end = CUT(n, part + 1, parts); from < end; from += RUN) {
    int run = min(RUN, end - from);
    __global const real *columns[RUN];
    for (int j = 0; j < run; j++) columns[j] = PANEL(p) + COLUMN(from + j);
    for (long v = 0; v < count; v += 4) {
      for (int i = 0; i < ROWS_OF(p); i += 16) {
        real16 sums[4] = {0, 0, 0, 0};
        for (int j = 0; j < run; j++) {
          real16 entries = vload16(0, columns[j] + i);
          UNROLLED for (int c = 0; c < 4; c++) {
            sums[c] += entries * vectors[min(v + c, count - 1L) * n + from + j];
          }
        }
        UNROLLED for (int c = 0; c < 4; c++) {
          __global real *target = out + (v + c) * padded_rows + i;
          if (v + c < count) vstore16(vload16(0, target) + sums[c], 0, target);
        }
      }
    }
  }
}
