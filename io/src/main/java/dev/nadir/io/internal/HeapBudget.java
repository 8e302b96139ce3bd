package dev.nadir.io.internal;

/** Refuses data that the heap cannot hold, before it is allocated or even read. */
public final class HeapBudget {
  /** A feature costs its name and a few vector entries even if no row has it. */
  public static final int BYTES_PER_FEATURE = 200;

  private static final double USABLE_SHARE = 0.9;

  /** The start of a file may be denser than the rest, so a forecast must be well over the limit. */
  private static final double FORECAST_MARGIN = 1.25;

  private HeapBudget() {}

  public static void require(Input input, double bytes, String what) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > USABLE_SHARE * heap) {
      throw input.error(
          what
              + " would need "
              + (long) (bytes / (1 << 20))
              + " MB, but the heap has "
              + (heap >> 20)
              + " MB; raise it with {heap}");
    }
  }

  /**
   * Checks the items that were read so far, and those that the rest of the file suggests.
   *
   * @return the forecast of their total, or 0 if there is none
   */
  public static long forecast(Input input, long count, double bytesEach, String items) {
    long total = (long) (count * input.raw.sizeOverPosition());
    if (total * bytesEach > FORECAST_MARGIN * Runtime.getRuntime().maxMemory()) {
      require(input, total * bytesEach, "about " + total + " " + items);
    }
    require(input, count * bytesEach, "its first " + count + " " + items);
    return total;
  }
}
