package dev.nadir.solve;

/** The best point that a solver found, and how the solve went. */
public final class Result implements Solution {
  private final double[] point;
  private final Summary summary;

  /** Creates a result from a copy of the point. */
  public Result(double[] point, Summary summary) {
    this.point = point.clone();
    this.summary = summary;
  }

  /** Returns a copy of the point. */
  public double[] point() {
    return point.clone();
  }

  @Override
  public Summary summary() {
    return summary;
  }

  @Override
  public String toString() {
    return summary.toString();
  }
}
