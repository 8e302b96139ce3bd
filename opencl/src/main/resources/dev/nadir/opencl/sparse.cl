// Products of the rows or columns of a sparse matrix, its lines, with WIDTH interleaved vectors.
// Lines are cut into segments of bounded length, so that long ones do not hold up the rest. A
// segment is a pair: its first entry and its end. A block holds the entries from..to.
#define BLOCK __global const int *indices, __global const real *values, int from, int to
#define EACH_VECTOR(v) for (int v = 0; v < WIDTH; v++)

// A run of `lanes` items shares a segment, and so reads neighbouring entries.
KERNEL multiply_segments(TASKS, BLOCK, __global const int *segments, int count, int lanes,
                         __global const real *in, __global real *out) {
  __local real shared[GROUP];
  lanes = GPU_SHAPE ? lanes : 1;
  int lane = ITEM % lanes, last = CUT(count, TASK + 1, tasks);
  for (int round = CUT(count, TASK, tasks); round < last; round += GROUP / lanes) {
    long s = round + ITEM / lanes;
    int begin = s < last ? segments[2 * s] : -1, inside = begin >= from && begin < to;
    int end = inside ? segments[2 * s + 1] - from : 0;
    real sums[WIDTH];
    EACH_VECTOR(v) sums[v] = 0;
    for (int k = inside ? begin - from + lane : 0; k < end; k += lanes) {
      real value = values[k];
      long at = (long) indices[k] * WIDTH;
      EACH_VECTOR(v) sums[v] += value * in[at + v];
    }
    EACH_VECTOR(v) {
      real sum = reduce(sums[v], 0, lanes, shared);
      if (inside && lane == 0) out[s * WIDTH + v] = sum;
    }
  }
}

// Sums the segments of each line for one of the vectors. With `intercept`, x[n] is added.
KERNEL sum_segments(TASKS, __global const int *firsts, int lines, __global const real *sums,
                    int vector, __global const real *x, int n, int intercept, __global real *out,
                    long at, int step) {
  EACH_INDEX(line, lines) {
    real sum = intercept ? x[n] : 0;
    for (long s = firsts[line]; s < firsts[line + 1]; s++) sum += sums[s * WIDTH + vector];
    out[at + line * step] = sum;
  }
}

// Spreads x over all columns. A column's uses in the selection are listed from its first to the next
// column's.
KERNEL spread(TASKS, __global const int *firsts, __global const int *uses, int stored,
              __global const real *x, __global real *out, int vector) {
  EACH_INDEX(column, stored) {
    real sum = 0;
    for (int k = firsts[column]; k < firsts[column + 1]; k++) sum += x[uses[k]];
    out[column * WIDTH + vector] = sum;
  }
}

// Writes `count` weighted entries of a column, from entry `begin` of the block, to their rows.
KERNEL scatter(TASKS, BLOCK, int begin, int count, __global const real *weights,
               __global real *out, int vector) {
  EACH_INDEX(k, count) {
    long row = indices[begin + k];
    out[row * WIDTH + vector] = weights[row] * values[begin + k];
  }
}
