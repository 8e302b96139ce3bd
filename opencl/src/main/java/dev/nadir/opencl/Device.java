package dev.nadir.opencl;

import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;

/** An OpenCL device and its limits; sizes are in bytes. */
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
    int units) {
  static Device query(cl_platform_id platform, cl_device_id id) {
    long[] itemSizes = new long[16];
    Driver.check(
        CL.clGetDeviceInfo(
            id,
            CL.CL_DEVICE_MAX_WORK_ITEM_SIZES,
            8L * itemSizes.length,
            Pointer.to(itemSizes),
            null),
        "describing a device");
    return new Device(
        platform,
        id,
        text(id, CL.CL_DEVICE_NAME),
        (number(id, CL.CL_DEVICE_TYPE) & (CL.CL_DEVICE_TYPE_GPU | CL.CL_DEVICE_TYPE_CPU))
            == CL.CL_DEVICE_TYPE_GPU,
        text(id, CL.CL_DEVICE_EXTENSIONS).contains("cl_khr_fp64"),
        number(id, CL.CL_DEVICE_GLOBAL_MEM_SIZE),
        number(id, CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE),
        number(id, CL.CL_DEVICE_LOCAL_MEM_SIZE),
        Math.min(itemSizes[0], number(id, CL.CL_DEVICE_MAX_WORK_GROUP_SIZE)),
        (int) number(id, CL.CL_DEVICE_MAX_COMPUTE_UNITS));
  }

  /** Narrower integers land in the low bytes, on the little-endian hosts that JOCL supports. */
  private static long number(cl_device_id id, int property) {
    long[] value = new long[1];
    Driver.check(
        CL.clGetDeviceInfo(id, property, 8, Pointer.to(value), null), "describing a device");
    return value[0];
  }

  private static String text(cl_device_id id, int property) {
    return Driver.text(
        (size, into, length) -> CL.clGetDeviceInfo(id, property, size, into, length));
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
