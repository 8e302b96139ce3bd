package dev.nadir.kernel;

import dev.nadir.kernel.internal.AutoChoice;
import dev.nadir.kernel.internal.ScalarProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** Finds and opens backends. */
public final class Backends {
  /** The name that leaves the choice to Nadir. */
  public static final String AUTO = "auto";

  private static final List<BackendProvider> PROVIDERS = load();

  private Backends() {}

  private static List<BackendProvider> load() {
    List<BackendProvider> providers = new ArrayList<>(List.of(new ScalarProvider()));
    for (BackendProvider provider :
        ServiceLoader.load(BackendProvider.class, Backends.class.getClassLoader())) {
      providers.add(provider);
    }
    return List.copyOf(providers);
  }

  /** Returns the scalar provider, then every other one on the class path or module path. */
  public static List<BackendProvider> providers() {
    return PROVIDERS;
  }

  /** Returns the system property {@code nadir.backend}, or {@code auto} if it is not set. */
  public static String defaultName() {
    return System.getProperty("nadir.backend", AUTO);
  }

  /** Opens a backend with default options. */
  public static Backend open(String name) {
    return open(name, BackendOptions.defaults());
  }

  /** Opens a backend; {@code auto} gives the best one on the CPU. */
  public static Backend open(String name, BackendOptions options) {
    return open(name, options, Work.onCpu(AutoChoice.TYPICAL_ENTRIES));
  }

  /**
   * Opens a backend. One asked for by name is opened or refused, never swapped.
   *
   * @param work roughly the number of values that one iteration reads, which guides {@code auto}
   * @throws BackendException if the name is unknown or the backend cannot run here
   */
  public static Backend open(String name, BackendOptions options, long work) {
    return open(name, options, Work.iterating(work));
  }

  /**
   * As {@link #open(String, BackendOptions, long)}. {@code auto} takes a device only if a quick
   * measurement on it predicts that it wins at this work, upload included.
   */
  public static Backend open(String name, BackendOptions options, Work work) {
    return name.equals(AUTO)
        ? AutoChoice.among(PROVIDERS, options, work).backend()
        : named(name).open(options);
  }

  private static BackendProvider named(String name) {
    StringBuilder known = new StringBuilder(AUTO);
    for (BackendProvider provider : PROVIDERS) {
      if (provider.name().equals(name)) {
        return provider;
      }
      known.append(", ").append(provider.name());
    }
    throw new BackendException(
        "there is no backend '" + name + "'; choose one of " + known + ", or add its jar");
  }
}
