// Precedes every program. The host defines SINGLE, GPU_SHAPE and GROUP, which is a power of two:
// 1 in the CPU shape.
#if SINGLE
typedef float real;
typedef float2 real2;
typedef float4 real4;
typedef float8 real8;
typedef float16 real16;
#define LITERAL(narrow, wide) as_float(narrow)
#else
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
typedef double real;
typedef double2 real2;
typedef double4 real4;
typedef double8 real8;
typedef double16 real16;
#define LITERAL(narrow, wide) as_double(wide)
#endif

// Unlike fmin and fmax, these keep a NaN.
#define SMALLER(a, b) (((a) < (b) || isnan(a)) ? (a) : (b))
#define LARGER(a, b) (((a) > (b) || isnan(a)) ? (a) : (b))

// A group does one task. The host may spread the tasks over several launches.
#define KERNEL __kernel __attribute__((reqd_work_group_size(GROUP, 1, 1))) void
#define TASKS int first_task, int tasks
#define TASK (first_task + (int) get_group_id(0))
#define ITEM (GROUP == 1 ? 0 : (int) get_local_id(0))

// Where part k of n things begins.
#define CUT(n, k, parts) ((int) ((long) (n) * (k) / (parts)))
#define ALIGNED_CUT(n, k, parts) ((k) == (parts) ? (n) : CUT(n, k, parts) & -32)

// A task takes a range, in which neighbouring items read neighbouring entries.
#define EACH_INDEX(i, n) \
  for (long i = ALIGNED_CUT(n, TASK, tasks) + ITEM, end_ = ALIGNED_CUT(n, TASK + 1, tasks); \
       i < end_; i += GROUP)

#if GPU_SHAPE
// Combines the values of each run of `lanes` items, a power of two, for the first of the run.
// Every item of the group must call this.
real reduce(real value, int largest, int lanes, __local real *shared) {
  barrier(CLK_LOCAL_MEM_FENCE);
  shared[ITEM] = value;
  for (int distance = lanes / 2; distance > 0; distance /= 2) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if ((ITEM & (lanes - 1)) < distance) {
      real other = shared[ITEM + distance];
      value = largest ? LARGER(value, other) : value + other;
      shared[ITEM] = value;
    }
  }
  return value;
}
#else
#define reduce(value, largest, lanes, shared) (value)
#endif

// Some rows of a dense matrix, stored from a[at] in panels of `height` rows, a multiple of 16. A
// panel holds `stored` columns one after another. `first` is the slab's first row in the matrix, and
// `chosen` lists the n columns in use.
#define SLAB __global const real *a, long at, int height, int stored, int first, int rows, \
             __global const int *chosen, int n
#define PANELS ((rows - 1) / height + 1)
#define PANEL(p) (a + at + (long) (p) * stored * height)
#define ROWS_OF(p) min(height, rows - (p) * height)
#define COLUMN(j) ((long) chosen[j] * height)
#define EACH_PANEL(p, part, parts) \
  for (int p = CUT(PANELS, part, parts), end_ = CUT(PANELS, (part) + 1, parts); p < end_; p++)

// The first slab sets a sum over rows, and the others add to it.
#define ADD_SLAB(sum, value) (sum) = first == 0 ? (value) : (sum) + (value)

// The slope of a loss. The squared loss is Huber's with an infinite width.
real slope(int logistic, real width, real z, real y) {
  if (logistic) {
    real odds = exp(-fabs(z)), smaller = odds / (1 + odds);
    return z < 0 ? smaller - y : (1 - y) - smaller;
  }
  real raised = LARGER(z - y, -width);
  return SMALLER(raised, width);
}
