// Matrix-matrix products in the GPU shape. A task computes a tile of LEFT x RIGHT sums. It stages
// DEPTH terms of each operand in local memory, and each item keeps a block of sums in registers.
#define DEPTH (GROUP < 16 ? GROUP : 16)
#define OWN_RIGHT 4
#define SIDE (RIGHT / OWN_RIGHT)
#define OWN_LEFT (LEFT * SIDE / GROUP)
#define LEFT_OF(u) (ITEM / SIDE + (u) * (GROUP / SIDE))
#define RIGHT_OF(v) (ITEM % SIDE + (v) * SIDE)
#define EACH_SUM(u, v) for (int u = 0; u < OWN_LEFT; u++) for (int v = 0; v < OWN_RIGHT; v++)

// The extra entry in each line keeps a column of the stage out of a single bank.
#define STAGES __local real lefts[DEPTH * (LEFT + 1)], rights[DEPTH * (RIGHT + 1)]

void add_stage(__local const real *lefts, __local const real *rights, real *sums) {
  barrier(CLK_LOCAL_MEM_FENCE);
  for (int k = 0; k < DEPTH; k++) {
    real left[OWN_LEFT], right[OWN_RIGHT];
    for (int u = 0; u < OWN_LEFT; u++) left[u] = lefts[k * (LEFT + 1) + LEFT_OF(u)];
    for (int v = 0; v < OWN_RIGHT; v++) right[v] = rights[k * (RIGHT + 1) + RIGHT_OF(v)];
    EACH_SUM(u, v) sums[u * OWN_RIGHT + v] += left[u] * right[v];
  }
  barrier(CLK_LOCAL_MEM_FENCE);
}

// The inner products of `count` left vectors with the slab's columns, over a part of its panels.
// For a Gram matrix the left vectors are columns too, listed and centred after the n right ones;
// otherwise they lie one after another in `vectors`. A part of `out` is in order of left vector.
KERNEL inner_products(TASKS, SLAB, int parts, int count, int gram, int symmetric,
                      __global const real *centres, __global const real *weights,
                      __global const real *vectors, int all_rows, __global real *out) {
  STAGES;
  __local long starts[RIGHT + LEFT];
  __local real shifts[RIGHT + LEFT];
  int part = TASK % parts, across = (n - 1) / RIGHT + 1;
  int left = TASK / parts / across * LEFT, right = TASK / parts % across * RIGHT;
  if (symmetric && right >= left + LEFT) return;
  for (int c = ITEM; c < RIGHT + LEFT; c += GROUP) {
    int j = c < RIGHT ? right + c : n + left + c - RIGHT, exists = j < (c < RIGHT ? n : n + count);
    starts[c] = !exists ? -1 : gram || j < n ? COLUMN(j) : (long) (j - n) * all_rows;
    shifts[c] = exists && gram ? centres[j] : 0;
  }
  real sums[OWN_LEFT * OWN_RIGHT];
  EACH_SUM(u, v) sums[u * OWN_RIGHT + v] = 0;
  barrier(CLK_LOCAL_MEM_FENCE);
  int k = ITEM % DEPTH;
  EACH_PANEL(p, part, parts) {
    __global const real *source = gram ? PANEL(p) : vectors + first + p * height;
    for (int top = 0; top < ROWS_OF(p); top += DEPTH) {
      int i = top + k, inside = i < ROWS_OF(p);
      real weight = gram && inside ? weights[first + p * height + i] : 1;
      for (int c = ITEM / DEPTH; c < LEFT; c += GROUP / DEPTH) {
        long start = starts[RIGHT + c];
        lefts[k * (LEFT + 1) + c] =
            inside && start >= 0 ? (source[start + i] - shifts[RIGHT + c]) * weight : 0;
      }
      for (int c = ITEM / DEPTH; c < RIGHT; c += GROUP / DEPTH) {
        long start = starts[c];
        rights[k * (RIGHT + 1) + c] = inside && start >= 0 ? PANEL(p)[start + i] - shifts[c] : 0;
      }
      add_stage(lefts, rights, sums);
    }
  }
  EACH_SUM(u, v) {
    int l = left + LEFT_OF(u), r = right + RIGHT_OF(v);
    if (l < count && r < n) ADD_SLAB(out[((long) part * count + l) * n + r], sums[u * OWN_RIGHT + v]);
  }
}

// The products of RIGHT rows with LEFT of `count` vectors, over a part of the columns. A part of
// `out` holds one vector after another, each `padded_rows` long.
KERNEL multiply_several(TASKS, SLAB, int parts, int count, __global const real *vectors,
                        __global real *out, int padded_rows) {
  STAGES;
  __local long starts[RIGHT];
  int part = TASK % parts, down = (count - 1) / LEFT + 1;
  int left = TASK / parts % down * LEFT, top = TASK / parts / down * RIGHT;
  for (int c = ITEM; c < RIGHT; c += GROUP) {
    starts[c] = c < rows - top ? (long) ((top + c) / height) * stored * height + (top + c) % height : -1;
  }
  real sums[OWN_LEFT * OWN_RIGHT];
  EACH_SUM(u, v) sums[u * OWN_RIGHT + v] = 0;
  barrier(CLK_LOCAL_MEM_FENCE);
  for (int from = CUT(n, part, parts), end = CUT(n, part + 1, parts); from < end; from += DEPTH) {
    int k = ITEM % DEPTH;
    for (int c = ITEM / DEPTH; c < LEFT; c += GROUP / DEPTH) {
      lefts[k * (LEFT + 1) + c] =
          from + k < end && left + c < count ? vectors[(long) (left + c) * n + from + k] : 0;
    }
    k = ITEM / (GROUP / DEPTH);
    long column = from + k < end ? COLUMN(from + k) : -1;
    for (int c = ITEM % (GROUP / DEPTH); c < RIGHT; c += GROUP / DEPTH) {
      rights[k * (RIGHT + 1) + c] = column >= 0 && starts[c] >= 0 ? a[at + starts[c] + column] : 0;
    }
    add_stage(lefts, rights, sums);
  }
  EACH_SUM(u, v) {
    int l = left + LEFT_OF(u), c = RIGHT_OF(v);
    if (l < count && c < rows - top) {
      out[((long) part * count + l) * padded_rows + first + top + c] = sums[u * OWN_RIGHT + v];
    }
  }
}
