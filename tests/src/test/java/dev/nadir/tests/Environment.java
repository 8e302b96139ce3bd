package dev.nadir.tests;

import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.simd.CompiledLoops;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** What tests need from outside, and the skipping of those that cannot have it. */
public final class Environment {
  /** The root of the checkout. */
  public static final Path ROOT = Path.of(System.getProperty("nadir.root")).toAbsolutePath();

  private static final Path OCLGRIND = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");

  private static final Path RUSTICL = Path.of("/etc/OpenCL/vendors/rusticl.icd");

  private Environment() {}

  /** Returns a file of the published reference data, or skips the test. */
  public static Path referenceData(String name) {
    Path file = ROOT.resolveSibling("shared").resolve("data").resolve(name);
    assumeTrue(Files.exists(file), "reference data is absent: " + file);
    return file;
  }

  /** As {@link #open(String, BackendOptions)}, with default options. */
  public static Backend open(String name) {
    return open(name, BackendOptions.defaults());
  }

  /** Opens a backend or skips the test; with NADIR_REQUIRE_ALL set, as in CI, it fails instead. */
  public static Backend open(String name, BackendOptions options) {
    try {
      Backend backend = Backends.open(name, options);
      // Otherwise a test could hold scalar code to itself.
      if (name.equals("simd")) {
        CompiledLoops.requireAll();
      }
      return backend;
    } catch (BackendException e) {
      unavailable(e.getMessage());
      throw e;
    }
  }

  /** Skips the test, or fails it if NADIR_REQUIRE_ALL is set. */
  public static void unavailable(String reason) {
    if (System.getenv("NADIR_REQUIRE_ALL") != null) {
      throw new AssertionError(reason);
    }
    abort(reason);
  }

  /** Returns variables under which Mesa's rusticl is the only driver, or skips the test. */
  public static Map<String, String> rusticl(Path vendors) throws IOException {
    if (!Files.exists(RUSTICL)) {
      unavailable("Mesa's rusticl is not installed");
    }
    Files.copy(RUSTICL, vendors.resolve("rusticl.icd"));
    return Map.of(
        "OCL_ICD_VENDORS",
        vendors.toString(),
        "RUSTICL_ENABLE",
        "llvmpipe",
        "RUSTICL_DEVICE_TYPE",
        "gpu");
  }

  /** Makes the folder an {@code OCL_ICD_VENDORS} that offers Oclgrind, or skips the test. */
  public static void registerOclgrind(Path vendors) throws IOException {
    if (!Files.exists(OCLGRIND)) {
      unavailable("Oclgrind is not installed");
    }
    Files.writeString(vendors.resolve("oclgrind.icd"), OCLGRIND + "\n");
  }
}
