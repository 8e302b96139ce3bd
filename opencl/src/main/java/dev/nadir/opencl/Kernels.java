package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.Precision;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_kernel;

/** The kernels of one queue, made on first use. The queue's lock guards them. */
final class Kernels {
  private static final String COMMON = Programs.resource("common.cl");
  private static final int PREFERRED_GROUP = 256;

  /** No kernel needs more local memory than this for each of its work items, in a large group. */
  private static final int LOCAL_BYTES_PER_ITEM = 128;

  /** The text of a program, which may depend on the size of a group. Equal ones are built once. */
  interface Source {
    String text(int group);
  }

  /** A program that takes any size of group. */
  record Text(String text) implements Source {
    static Text of(String resource) {
      return new Text(Programs.resource(resource));
    }

    @Override
    public String text(int group) {
      return text;
    }
  }

  /** A kernel that was built for groups of this many work items. */
  record Kernel(String name, cl_kernel handle, int group) {}

  private final Device device;
  private final Programs programs;
  private final String prelude;
  private final int largestGroup;
  private final Map<Source, Map<String, Kernel>> made = new HashMap<>();

  Kernels(Device device, Programs programs, Precision precision, boolean gpuShape) {
    this.device = device;
    this.programs = programs;
    prelude =
        define("SINGLE", precision == Precision.SINGLE ? 1 : 0)
            + define("GPU_SHAPE", gpuShape ? 1 : 0);
    long most = Math.min(device.largestGroup(), device.localMemory() / LOCAL_BYTES_PER_ITEM);
    largestGroup =
        gpuShape ? Integer.highestOneBit((int) Math.max(1, Math.min(PREFERRED_GROUP, most))) : 1;
  }

  static String define(String name, int value) {
    return "#define " + name + " " + value + "\n";
  }

  Kernel get(Source source, String name) {
    return made.computeIfAbsent(source, any -> new HashMap<>())
        .computeIfAbsent(name, any -> fitting(source, name));
  }

  /** A kernel with many registers may allow only smaller groups than its device does. */
  private Kernel fitting(Source source, String name) {
    for (int group = largestGroup; group > 0; group /= 2) {
      String text = prelude + define("GROUP", group) + COMMON + source.text(group);
      cl_kernel handle =
          Driver.create(
              "creating the kernel " + name,
              code -> CL.clCreateKernel(programs.get(text), name, code));
      ByteBuffer limit = Driver.nativeBytes(Long.BYTES);
      int status =
          Driver.status(
              () ->
                  CL.clGetKernelWorkGroupInfo(
                      handle,
                      device.id(),
                      CL.CL_KERNEL_WORK_GROUP_SIZE,
                      Long.BYTES,
                      Pointer.to(limit),
                      null));
      if (status == CL.CL_SUCCESS && limit.getLong(0) >= group) {
        return new Kernel(name, handle, group);
      }
      release(handle);
      Driver.check(status, "describing the kernel " + name);
    }
    throw new BackendException(device.name() + " cannot run the kernel " + name);
  }

  private static void release(cl_kernel handle) {
    Driver.status(() -> CL.clReleaseKernel(handle));
  }

  void close() {
    made.values().forEach(byName -> byName.values().forEach(kernel -> release(kernel.handle)));
    made.clear();
  }
}
