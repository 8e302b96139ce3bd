package dev.nadir.opencl;

/** Real devices that claim other limits. */
final class Claims {
  private Claims() {}

  static Device of(
      Device real, boolean gpu, boolean fp64, long memory, long largestBuffer, long largestGroup) {
    return new Device(
        real.platform(),
        real.id(),
        real.name(),
        gpu,
        fp64,
        memory,
        largestBuffer,
        real.localMemory(),
        largestGroup,
        real.units(),
        real.vectorBytes());
  }

  /** Returns the only device, as a GPU with groups of this size. */
  static Device ofSimulator(int group) {
    Device real = Inventory.installed().devices().get(0);
    return of(real, true, true, real.memory(), real.largestBuffer(), group);
  }
}
