package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jocl.CL;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jspecify.annotations.Nullable;
import org.lwjgl.system.APIUtil;
import org.lwjgl.system.Platform;

/** The devices that OpenCL offers, and the errors of the drivers and devices that are left out. */
final class Inventory {
  private static final String REMEDY =
      "install a GPU driver, or for the CPU the packages pocl-opencl-icd and ocl-icd-libopencl1";

  /** JOCL's constant is -1, whose upper bits Mesa's rusticl rejects. */
  private static final long ALL_DEVICE_TYPES = 0xFFFFFFFFL;

  /** What the loader returns if no driver is installed. */
  private static final int PLATFORM_NOT_FOUND = -1001;

  private static @Nullable Inventory installed;

  private final List<Device> devices = new ArrayList<>();
  private final List<String> errors = new ArrayList<>();

  /** A driver's way to list its devices, each of which may then fail to describe itself. */
  interface Listing extends Supplier<List<Supplier<Device>>> {}

  Inventory(List<Listing> drivers) {
    for (Listing driver : drivers) {
      try {
        for (Supplier<Device> device : driver.get()) {
          add(device);
        }
      } catch (BackendException e) {
        errors.add("a driver is left out: " + e.getMessage());
      }
    }
  }

  private void add(Supplier<Device> device) {
    try {
      devices.add(device.get());
    } catch (BackendException e) {
      errors.add("a device is left out: " + e.getMessage());
    }
  }

  /** Loads OpenCL the first time. */
  static synchronized Inventory installed() {
    if (installed == null) {
      try {
        installed = SignalHandlers.preservedAround(() -> new Inventory(drivers()));
      } catch (LinkageError e) {
        throw new BackendException("the OpenCL loader could not be loaded; " + REMEDY, e);
      }
    }
    return installed;
  }

  /** Returns every device; never none. */
  List<Device> devices() {
    if (devices.isEmpty()) {
      throw withErrors("no OpenCL platform has a device; " + REMEDY);
    }
    return List.copyOf(devices);
  }

  List<String> errors() {
    return List.copyOf(errors);
  }

  /** Returns an exception that also tells what was left out. */
  BackendException withErrors(String message) {
    return new BackendException(
        errors.isEmpty() ? message : message + " (" + String.join("; ", errors) + ")");
  }

  private static List<Listing> drivers() {
    if (Platform.get() == Platform.LINUX) {
      // JOCL would report a missing loader on standard output; this throws instead.
      APIUtil.apiCreateLibrary("libOpenCL.so.1").close();
    }
    int[] count = new int[1];
    int status = Driver.status(() -> CL.clGetPlatformIDs(0, null, count));
    if (status == PLATFORM_NOT_FOUND || (status == CL.CL_SUCCESS && count[0] == 0)) {
      return List.of();
    }
    Driver.check(status, "listing platforms");
    cl_platform_id[] platforms = new cl_platform_id[count[0]];
    Driver.call("listing platforms", () -> CL.clGetPlatformIDs(platforms.length, platforms, null));
    List<Listing> drivers = new ArrayList<>();
    for (cl_platform_id platform : platforms) {
      drivers.add(() -> devicesOf(platform));
    }
    return drivers;
  }

  private static List<Supplier<Device>> devicesOf(cl_platform_id platform) {
    String name =
        Driver.text(
            "naming a platform",
            (size, into, length) ->
                CL.clGetPlatformInfo(platform, CL.CL_PLATFORM_NAME, size, into, length));
    String action = "listing the devices of " + name;
    int[] count = new int[1];
    int status = Driver.status(() -> CL.clGetDeviceIDs(platform, ALL_DEVICE_TYPES, 0, null, count));
    if (status == CL.CL_DEVICE_NOT_FOUND || (status == CL.CL_SUCCESS && count[0] == 0)) {
      return List.of();
    }
    Driver.check(status, action);
    cl_device_id[] ids = new cl_device_id[count[0]];
    Driver.call(action, () -> CL.clGetDeviceIDs(platform, ALL_DEVICE_TYPES, ids.length, ids, null));
    List<Supplier<Device>> devices = new ArrayList<>();
    for (cl_device_id id : ids) {
      devices.add(() -> Device.query(platform, id, "describing a device of " + name));
    }
    return devices;
  }
}
