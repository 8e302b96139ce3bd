// Combines the groups' partial results of one reduction. Runs as one group.
__kernel void finish(__global const real *partial, int from, int count, int largest,
                     __global real *scalars, int slot) {
  __local real shared[GROUP];
  real total = largest ? -INFINITY : 0;
  EACH_IN_GROUP(i, from, from + count) {
    total = largest ? LARGER(total, partial[i]) : total + partial[i];
  }
  total = reduce(total, largest, shared);
  if (get_local_id(0) == 0) scalars[slot] = total;
}

__kernel void copy_entry(__global const real *from, int fromAt, __global real *to, int toAt) {
  if (get_global_id(0) == 0) to[toAt] = from[fromAt];
}

__kernel void set_entries(__global real *to, int at, int count, real value) {
  EACH_INDEX(i, count) to[at + i] = value;
}
