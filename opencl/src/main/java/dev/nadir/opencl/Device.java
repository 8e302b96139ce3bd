package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/** An OpenCL device and its limits; sizes are in bytes, also that of a vector register. */
record Device(
    cl_platform_id platform,
    cl_device_id id,
    String name,
    boolean gpu,
    boolean fp64,
    long memory,
    long largestBuffer,
    long localMemory,
    long largestGroup,
    int units,
    int vectorBytes) {
  static Device query(cl_platform_id platform, cl_device_id id, String action) {
    IntFunction<Driver.Query> query =
        property -> (size, into, length) -> CL.clGetDeviceInfo(id, property, size, into, length);
    // Narrower integers land in the low bytes, on the little-endian hosts that JOCL supports.
    IntToLongFunction number =
        property -> Driver.property(action, query.apply(property)).getLong(0);
    String name = Driver.text(action, query.apply(CL.CL_DEVICE_NAME));
    if (number.applyAsLong(CL.CL_DEVICE_AVAILABLE) == 0
        || number.applyAsLong(CL.CL_DEVICE_COMPILER_AVAILABLE) == 0) {
      throw new BackendException(name + " is unavailable, or has no compiler");
    }
    return new Device(
        platform,
        id,
        name,
        (number.applyAsLong(CL.CL_DEVICE_TYPE) & (CL.CL_DEVICE_TYPE_GPU | CL.CL_DEVICE_TYPE_CPU))
            == CL.CL_DEVICE_TYPE_GPU,
        Driver.text(action, query.apply(CL.CL_DEVICE_EXTENSIONS)).contains("cl_khr_fp64"),
        number.applyAsLong(CL.CL_DEVICE_GLOBAL_MEM_SIZE),
        number.applyAsLong(CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE),
        number.applyAsLong(CL.CL_DEVICE_LOCAL_MEM_SIZE),
        Math.min(
            number.applyAsLong(CL.CL_DEVICE_MAX_WORK_ITEM_SIZES),
            number.applyAsLong(CL.CL_DEVICE_MAX_WORK_GROUP_SIZE)),
        (int) number.applyAsLong(CL.CL_DEVICE_MAX_COMPUTE_UNITS),
        Float.BYTES * (int) number.applyAsLong(CL.CL_DEVICE_NATIVE_VECTOR_WIDTH_FLOAT));
  }

  /** A driver that offers no vectors, as Mesa's does on a CPU, vectorises across work items. */
  boolean prefersGpuShape() {
    return gpu || vectorBytes <= Float.BYTES;
  }

  String describe() {
    return name
        + " ("
        + (gpu ? "GPU, " : "not a GPU, ")
        + units
        + " units, "
        + (memory >> 20)
        + " MB, "
        + (fp64 ? "single and double" : "single only")
        + ")";
  }
}
