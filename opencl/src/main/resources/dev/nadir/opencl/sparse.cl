// A block of rows is stored twice: compressed by row, and by column with whole-matrix row numbers.
#define LINES __global const int *starts, __global const int *indices, __global const real *values

// Spreads x over all columns. A column's uses in the selection form a list: head, then next.
__kernel void spread(__global const int *head, __global const int *next, int stored,
                     __global const real *x, __global real *wide) {
  EACH_INDEX(column, stored) {
    real sum = 0;
    for (int use = head[column]; use >= 0; use = next[use]) sum += x[use];
    wide[column] = sum;
  }
}

// One work item per row. With `intercept`, x[n] is added.
__kernel void multiply_rows(LINES, int first, int rows, __global const real *wide,
                            __global const real *x, int n, int intercept, __global real *z) {
  EACH_INDEX(i, rows) {
    real sum = 0;
    for (int k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * wide[indices[k]];
    z[first + i] = intercept ? sum + x[n] : sum;
  }
}

// One group per column; adds to out.
__kernel void add_columns(LINES, __global const int *chosen, int n, __global const real *r,
                          __global real *out) {
  __local real shared[GROUP];
  for (int j = get_group_id(0); j < n; j += get_num_groups(0)) {
    real sum = 0;
    EACH_IN_GROUP(k, starts[chosen[j]], starts[chosen[j] + 1]) sum += values[k] * r[indices[k]];
    sum = reduce(sum, 0, shared);
    if (get_local_id(0) == 0) out[j] += sum;
  }
}

// One work item per entry merges two columns. `chosen` and `centres` hold n left columns, then the
// right. It adds all but the product of the centres, which every row has and the host supplies.
__kernel void add_sparse_gram(LINES, __global const int *chosen, int n, int across,
                              __global const real *centres, __global const real *weights,
                              __global real *out) {
  EACH_INDEX(entry, (long) n * across) {
    int left = entry / across, right = n + entry % across;
    int p = starts[chosen[left]], pEnd = starts[chosen[left] + 1];
    int q = starts[chosen[right]], qEnd = starts[chosen[right] + 1];
    real sum = 0;
    while (p < pEnd || q < qEnd) {
      int pRow = p < pEnd ? indices[p] : INT_MAX, qRow = q < qEnd ? indices[q] : INT_MAX;
      int row = min(pRow, qRow);
      real u = pRow == row ? values[p++] : 0, v = qRow == row ? values[q++] : 0;
      sum += weights[row] * (u * v - u * centres[right] - v * centres[left]);
    }
    out[entry] += sum;
  }
}
