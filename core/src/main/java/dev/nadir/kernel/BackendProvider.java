package dev.nadir.kernel;

import java.util.List;
import java.util.Optional;

/** Offers a backend to {@link Backends} through {@link java.util.ServiceLoader}. */
public interface BackendProvider {
  /** Returns the name that users ask for. */
  String name();

  /**
   * Says how much {@code auto} should want this backend: the highest wins, the scalar backend has
   * 0, and a negative value declines. It must be cheap, and load no driver, for small work. A
   * backend whose host has another name counts as a device, and must also win a measurement.
   *
   * @param work roughly the number of values that one iteration reads
   */
  int preference(long work, BackendOptions options);

  /**
   * Opens the backend.
   *
   * @throws BackendException if it cannot run here
   */
  Backend open(BackendOptions options);

  /**
   * Opens the backend for {@code auto}, after {@link #preference} has won. It may skip slow checks,
   * if the backend gives right answers without them.
   */
  default Backend openPreferred(BackendOptions options) {
    return open(options);
  }

  /** Returns what the user should change, if only that made {@link #preference} decline. */
  default Optional<String> remedy(long work) {
    return Optional.empty();
  }

  /**
   * Returns one line per device that {@link BackendOptions#device(String)} can choose, numbered
   * from 0; none for a CPU backend.
   *
   * @throws BackendException if the devices cannot be listed
   */
  default List<String> devices() {
    return List.of();
  }

  /**
   * Returns one line for each driver or device that an error keeps out of {@link #devices()}.
   *
   * @throws BackendException if the devices cannot be listed
   */
  default List<String> warnings() {
    return List.of();
  }
}
