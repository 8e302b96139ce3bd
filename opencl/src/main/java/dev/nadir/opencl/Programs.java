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
    context =
        Driver.create(
            "opening " + device.name(),
            code ->
                CL.clCreateContext(
                    properties, 1, new cl_device_id[] {device.id()}, null, null, code));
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
    cl_program program =
        Driver.create(
            "loading a program",
            code -> CL.clCreateProgramWithSource(context, 1, new String[] {source}, null, code));
    int status = Driver.status(() -> CL.clBuildProgram(program, 0, null, "-w", null, null));
    if (status != CL.CL_SUCCESS) {
      try {
        String log =
            Driver.text(
                "reading a build log",
                (size, into, length) ->
                    CL.clGetProgramBuildInfo(
                        program, device.id(), CL.CL_PROGRAM_BUILD_LOG, size, into, length));
        throw new BackendException(
            device.name()
                + " could not build a kernel ("
                + CL.stringFor_errorCode(status)
                + "); use another backend. Its log:\n"
                + log);
      } finally {
        Driver.status(() -> CL.clReleaseProgram(program));
      }
    }
    return program;
  }
}
