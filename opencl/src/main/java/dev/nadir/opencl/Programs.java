package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jocl.CL;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_program;

/**
 * A device's context and built programs. Building takes up to seconds, so all backends on a device
 * share one of these for the life of the process.
 */
final class Programs {
  private static final Map<cl_device_id, Programs> BY_DEVICE = new HashMap<>();

  final cl_context context;

  private final Device device;
  private final Map<String, cl_program> built = new HashMap<>();

  private Programs(Device device) {
    this.device = device;
    cl_context_properties properties = new cl_context_properties();
    properties.addProperty(CL.CL_CONTEXT_PLATFORM, device.platform());
    int[] code = new int[1];
    context = CL.clCreateContext(properties, 1, new cl_device_id[] {device.id()}, null, null, code);
    Driver.check(code[0], "opening " + device.name());
  }

  static synchronized Programs of(Device device) {
    return BY_DEVICE.computeIfAbsent(device.id(), id -> new Programs(device));
  }

  static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Programs.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized cl_program get(String source) {
    return built.computeIfAbsent(source, this::build);
  }

  private cl_program build(String source) {
    int[] code = new int[1];
    cl_program program =
        CL.clCreateProgramWithSource(context, 1, new String[] {source}, null, code);
    Driver.check(code[0], "loading a program");
    if (CL.clBuildProgram(program, 0, null, "-w", null, null) != CL.CL_SUCCESS) {
      try {
        String log =
            Driver.text(
                (size, into, length) ->
                    CL.clGetProgramBuildInfo(
                        program, device.id(), CL.CL_PROGRAM_BUILD_LOG, size, into, length));
        throw new BackendException(
            device.name() + " could not build a kernel; use another backend. Its log:\n" + log);
      } finally {
        CL.clReleaseProgram(program);
      }
    }
    return program;
  }
}
