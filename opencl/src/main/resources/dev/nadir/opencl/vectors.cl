KERNEL set_entries(TASKS, __global real *to, long at, int count, real value) {
  EACH_INDEX(i, count) to[at + i] = value;
}

// Sums `parts` strided vectors that lie `distance` apart. With one part it copies.
KERNEL sum_parts(TASKS, __global const real *from, long at, int step, int parts, long distance,
                 __global real *to, long to_at, int to_step, int count) {
  EACH_INDEX(i, count) {
    real sum = from[at + i * step];
    for (int part = 1; part < parts; part++) sum += from[at + i * step + part * distance];
    to[to_at + i * to_step] = sum;
  }
}
