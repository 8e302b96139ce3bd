package dev.nadir.simd;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.internal.VmFlags;
import java.util.Optional;

/** Offers the Vector API backend where the JVM can compile it to vector instructions. */
public final class SimdProvider implements BackendProvider {
  /** Vector code is very slow until it is compiled, which smaller work does not repay. */
  private static final long SMALLEST_WORK = 1 << 18;

  /** Creates the provider, as {@link java.util.ServiceLoader} does. */
  public SimdProvider() {}

  @Override
  public String name() {
    return "simd";
  }

  @Override
  public int preference(long work, BackendOptions options) {
    return work >= SMALLEST_WORK && obstacle().isEmpty() ? 10 : -1;
  }

  @Override
  public Backend open(BackendOptions options) {
    Optional<String> obstacle = obstacle();
    if (obstacle.isPresent()) {
      throw new BackendException("the simd backend cannot run: " + obstacle.get());
    }
    return SimdBackend.open(options);
  }

  /** No class that names the Vector API may load before this has found the module. */
  private static Optional<String> obstacle() {
    if (VmFlags.get("UseJVMCICompiler").equals("true")) {
      return Optional.of("it needs the C2 compiler; start Java with -XX:-UseJVMCICompiler");
    }
    if (VmFlags.get("UseCompiler").equals("false")
        || (VmFlags.get("TieredCompilation").equals("true")
            && !VmFlags.get("TieredStopAtLevel").equals("4"))) {
      return Optional.of("the C2 compiler is off; remove -Xint or -XX:TieredStopAtLevel");
    }
    if (VmFlags.get("MaxVectorSize").isEmpty()) {
      return Optional.of("it needs a HotSpot JVM with C2 and the jdk.management module");
    }
    loadVectorModule();
    try {
      Class<?> vector = Class.forName("jdk.incubator.vector.Vector");
      SimdProvider.class.getModule().addReads(vector.getModule());
    } catch (ClassNotFoundException absent) {
      return Optional.of("start Java with --add-modules jdk.incubator.vector");
    }
    return Integer.parseInt(VmFlags.get("MaxVectorSize")) < 16
        ? Optional.of("the JVM offers no vectors of 128 bits or more; use the scalar backend")
        : Optional.empty();
  }

  /**
   * A jar's manifest cannot add a module, but it can export the JDK's module loader, as the
   * command's does. Loading this late also spares small runs the time and the incubator warning.
   */
  private static void loadVectorModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException notExported) {
      // Then the module is there only if the command line added it.
    }
  }
}
