package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Platform;

/** Loads OpenCL once, lists its devices, and turns its return codes into exceptions. */
final class Driver {
  private static final String REMEDY =
      "install a GPU driver, or for the CPU the packages pocl-opencl-icd and ocl-icd-libopencl1";

  private static @Nullable List<Device> devices;

  private Driver() {}

  /** Returns every device; never none. */
  static synchronized List<Device> devices() {
    if (devices == null) {
      try {
        devices = SignalHandlers.preservedAround(Driver::list);
      } catch (LinkageError e) {
        throw new BackendException("the OpenCL loader could not be loaded; " + REMEDY, e);
      }
    }
    if (devices.isEmpty()) {
      throw new BackendException("no OpenCL platform has a device; " + REMEDY);
    }
    return devices;
  }

  private static List<Device> list() {
    if (Platform.get() == Platform.LINUX) {
      // JOCL would report a missing loader on standard output; this throws instead.
      APIUtil.apiCreateLibrary("libOpenCL.so.1").close();
    }
    int[] count = new int[1];
    if (CL.clGetPlatformIDs(0, null, count) != CL.CL_SUCCESS || count[0] == 0) {
      return List.of();
    }
    cl_platform_id[] platforms = new cl_platform_id[count[0]];
    check(CL.clGetPlatformIDs(platforms.length, platforms, null), "listing platforms");
    List<Device> found = new ArrayList<>();
    for (cl_platform_id platform : platforms) {
      if (CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, 0, null, count) == CL.CL_SUCCESS) {
        cl_device_id[] ids = new cl_device_id[count[0]];
        check(
            CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, ids.length, ids, null),
            "listing devices");
        for (cl_device_id id : ids) {
          found.add(Device.query(platform, id));
        }
      }
    }
    return List.copyOf(found);
  }

  /** JOCL's own exceptions are a switch shared with the host program, so codes are checked. */
  static void check(int code, String action) {
    if (code != CL.CL_SUCCESS) {
      boolean exhausted =
          code == CL.CL_MEM_OBJECT_ALLOCATION_FAILURE
              || code == CL.CL_OUT_OF_RESOURCES
              || code == CL.CL_OUT_OF_HOST_MEMORY;
      throw new BackendException(
          "OpenCL failed while "
              + action
              + ": "
              + CL.stringFor_errorCode(code)
              + (exhausted
                  ? "; the device is out of memory, so use single precision or a CPU backend"
                  : ""));
    }
  }

  /** One of OpenCL's calls that return text. */
  interface TextQuery {
    int ask(long size, @Nullable Pointer into, long[] length);
  }

  static String text(TextQuery query) {
    long[] length = new long[1];
    check(query.ask(0, null, length), "reading a description");
    byte[] bytes = new byte[(int) length[0] + 1];
    check(query.ask(bytes.length, Pointer.to(bytes), length), "reading a description");
    return new String(bytes, StandardCharsets.UTF_8).trim();
  }
}
