package dev.nadir.cli;

/**
 * Loads the Vector API into a running JVM. A manifest cannot say {@code --add-modules}, and that
 * flag prints a warning and disables part of class-data sharing; a manifest can export the loader.
 */
final class VectorModule {
  private VectorModule() {}

  static void load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
    } catch (ReflectiveOperationException unavailable) {
      // The SIMD backend finds the module missing, and says so to anyone who asks for it.
    }
  }
}
