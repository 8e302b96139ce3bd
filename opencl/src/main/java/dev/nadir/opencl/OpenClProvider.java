package dev.nadir.opencl;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.Precision;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Offers the OpenCL backend. */
public final class OpenClProvider implements BackendProvider {
  /** Smaller work is done on the CPU before a driver has loaded and built its kernels. */
  private static final long SMALLEST_WORK = 1L << 26;

  /** Creates the provider, as {@link java.util.ServiceLoader} does. It loads no driver. */
  public OpenClProvider() {}

  @Override
  public String name() {
    return OpenClBackend.NAME;
  }

  @Override
  public int preference(long work, BackendOptions options) {
    try {
      return work >= SMALLEST_WORK && !suitable(Inventory.installed(), work, options).isEmpty()
          ? 20
          : -1;
    } catch (BackendException unavailable) {
      return -1;
    }
  }

  static List<Device> suitable(Inventory inventory, long work, BackendOptions options) {
    return candidates(inventory, options).stream()
        .filter(device -> suits(device, work, options))
        .toList();
  }

  /** They are in order of memory, so the first is one that held the work. */
  @Override
  public Backend openPreferred(BackendOptions options) {
    return openFirst(
        suitable(Inventory.installed(), 0, options), device -> new OpenClBackend(device, options));
  }

  private static boolean suits(Device device, long work, BackendOptions options) {
    boolean single = options.precision().equals(Optional.of(Precision.SINGLE));
    // Sparse data is held by row and by column, with indices: three times the dense size at most.
    return device.gpu() && (single || device.fp64()) && work * (single ? 16 : 24) < device.memory();
  }

  @Override
  public Backend open(BackendOptions options) {
    return openFirst(
        candidates(Inventory.installed(), options), device -> new OpenClBackend(device, options));
  }

  static Backend openFirst(List<Device> devices, Function<Device, Backend> open) {
    List<String> failures = new ArrayList<>();
    for (Device device : devices) {
      try {
        return open.apply(device);
      } catch (BackendException e) {
        failures.add(e.getMessage());
      }
    }
    throw new BackendException(String.join("; ", failures));
  }

  @Override
  public List<String> devices() {
    return Inventory.installed().devices().stream().map(Device::describe).toList();
  }

  @Override
  public List<String> warnings() {
    return Inventory.installed().errors();
  }

  /** Returns the device that was named, or else all: the GPUs by memory, and then the others. */
  static List<Device> candidates(Inventory inventory, BackendOptions options) {
    List<Device> devices = inventory.devices();
    if (options.device().isEmpty()) {
      return devices.stream()
          .sorted(Comparator.comparingLong(device -> device.gpu() ? -device.memory() : 0))
          .toList();
    }
    String wanted = options.device().get().toLowerCase(Locale.ROOT);
    for (int number = 0; number < devices.size(); number++) {
      Device device = devices.get(number);
      if (wanted.matches("\\d{1,2}")
          ? Integer.parseInt(wanted) == number
          : device.name().toLowerCase(Locale.ROOT).contains(wanted)) {
        return List.of(device);
      }
    }
    throw inventory.withErrors(
        "no OpenCL device matches '"
            + wanted
            + "'; numbered from 0, they are "
            + devices.stream().map(Device::name).toList());
  }
}
