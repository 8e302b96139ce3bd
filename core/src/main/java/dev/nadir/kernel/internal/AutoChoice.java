package dev.nadir.kernel.internal;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The backend that {@code auto} opens: the most preferred one that opens and, if it is a device,
 * wins its {@link DeviceTrial}.
 *
 * @param notes what the user should know about the others
 */
public record AutoChoice(Backend backend, List<String> notes) {
  /** So many entries suit the best CPU backend, and are not worth a device. */
  public static final long TYPICAL_ENTRIES = 1L << 21;

  /** Chooses among providers, of which the first always opens. */
  public static AutoChoice among(
      List<BackendProvider> providers, BackendOptions options, Work work) {
    boolean cpuOnly = work.passes() == 0 && work.multiplyAdds() == 0;
    long entries = cpuOnly ? Math.min(work.entries(), TYPICAL_ENTRIES) : work.entries();
    List<BackendProvider> left = new ArrayList<>(providers);
    List<String> notes = new ArrayList<>();
    for (int best = preferred(left, options, entries);
        best > 0;
        best = preferred(left, options, entries)) {
      BackendProvider provider = left.remove(best);
      Backend backend = null;
      boolean taken = false;
      try {
        backend = provider.openPreferred(options);
        taken = !isDevice(backend) || (!cpuOnly && DeviceTrial.of(backend).predictsWin(work));
        if (taken) {
          return new AutoChoice(backend, List.copyOf(notes));
        }
      } catch (BackendException e) {
        notes.add(failure(provider.name(), e));
      } finally {
        if (backend != null && !taken) {
          backend.close();
        }
      }
    }
    for (BackendProvider provider : providers) {
      Optional<String> remedy = provider.remedy(entries);
      if (remedy.isPresent()) {
        notes.add(remedy.get());
      }
    }
    return new AutoChoice(providers.get(0).openPreferred(options), List.copyOf(notes));
  }

  private static int preferred(
      List<BackendProvider> providers, BackendOptions options, long entries) {
    int best = 0, highest = 0;
    for (int k = 1; k < providers.size(); k++) {
      int preference = providers.get(k).preference(entries, options);
      if (preference > highest) {
        best = k;
        highest = preference;
      }
    }
    return best;
  }

  /** Returns whether a backend has memory of its own, apart from its host's. */
  public static boolean isDevice(Backend backend) {
    return !backend.host().name().equals(backend.name());
  }

  /** Returns the note on a backend that {@code auto} has given up. */
  public static String failure(String name, BackendException cause) {
    return "auto fell back to the CPU, since the "
        + name
        + " backend failed: "
        + cause.getMessage();
  }
}
