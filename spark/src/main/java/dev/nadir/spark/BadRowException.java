package dev.nadir.spark;

/** Marks a task's failure as the data's fault, so that the driver can report it without Spark's. */
final class BadRowException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  BadRowException(String message) {
    super(message);
  }

  static BadRowException ragged(int size, int otherSize) {
    return new BadRowException(
        "all feature vectors must have one size, but there are sizes "
            + Math.min(size, otherSize)
            + " and "
            + Math.max(size, otherSize));
  }
}
