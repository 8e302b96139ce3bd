// Precedes every program. The host defines SINGLE, GPU_SHAPE, GROUP and PANEL.
#if SINGLE
typedef float real;
typedef float16 real16;
#define LITERAL(narrow, wide) as_float(narrow)
#else
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
typedef double real;
typedef double16 real16;
#define LITERAL(narrow, wide) as_double(wide)
#endif

// Unlike fmin and fmax, these keep a NaN.
#define SMALLER(a, b) (((a) < (b) || isnan(a)) ? (a) : (b))
#define LARGER(a, b) (((a) > (b) || isnan(a)) ? (a) : (b))

#if GPU_SHAPE
// Neighbouring work items read neighbouring entries.
#define EACH_INDEX(i, n) for (long i = get_global_id(0); i < (n); i += get_global_size(0))
#define EACH_IN_GROUP(i, from, to) \
  for (long i = (from) + get_local_id(0); i < (to); i += get_local_size(0))

// Every work item of the group must call this; the group's size is a power of two.
real reduce(real value, int largest, __local real *shared) {
  int id = get_local_id(0);
  barrier(CLK_LOCAL_MEM_FENCE);
  shared[id] = value;
  for (int half_size = get_local_size(0) / 2; half_size > 0; half_size /= 2) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if (id < half_size) {
      real a = shared[id], b = shared[id + half_size];
      shared[id] = largest ? LARGER(a, b) : a + b;
    }
  }
  return id == 0 ? shared[0] : 0;
}
#else
// A group is one work item, which walks a contiguous range.
#define EACH_INDEX(i, n) \
  for (long i = (long) (n) * get_global_id(0) / get_global_size(0), \
       end_ = (long) (n) * (get_global_id(0) + 1) / get_global_size(0); i < end_; i++)
#define EACH_IN_GROUP(i, from, to) for (long i = (from); i < (to); i++)
#define reduce(value, largest, shared) (value)
#endif
