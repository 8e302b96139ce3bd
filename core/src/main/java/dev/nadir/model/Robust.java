package dev.nadir.model;

import dev.nadir.glm.FitSpec;
import dev.nadir.glm.ResidualScale;
import dev.nadir.glm.family.Families;
import dev.nadir.glm.family.Family;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.solve.Run;
import java.util.OptionalDouble;

/** Penalised regression that outliers in the target cannot drag far. The data is not copied. */
public final class Robust extends LinearModel<Robust> {
  /** This many standard deviations give Huber's estimate 95% efficiency under normal noise. */
  private static final double WIDTH_PER_DEVIATION = 1.345;

  private final boolean widthFromData;

  private Robust(Family family, DataMatrix x, double[] y, boolean widthFromData) {
    super(family, x, y);
    this.widthFromData = widthFromData;
  }

  /** Describes the fit whose loss is r²/2 up to {@code width}, in y's units, and linear beyond. */
  public static Robust huber(DataMatrix x, double[] y, double width) {
    return new Robust(Families.huber(width), x, y, false);
  }

  /**
   * As {@link #huber(DataMatrix, double[], double)}, with a width of 1.345 robust standard
   * deviations of the residuals of a first fit under the absolute loss. {@link Fit#huberWidth()}
   * reports it.
   */
  public static Robust huber(DataMatrix x, double[] y) {
    return new Robust(Families.huber(1), x, y, true);
  }

  /** Describes the fit whose loss is |r|. Its gap rests on a dual point that the solver finds. */
  public static Robust absolute(DataMatrix x, double[] y) {
    return new Robust(Families.byId("absolute"), x, y, false);
  }

  /**
   * Describes the fit of a conditional quantile, strictly between 0 and 1. A row's loss is the
   * quantile times the amount by which the target is higher, or the rest times that by which it is
   * lower.
   */
  public static Robust quantile(DataMatrix x, double[] y, double quantile) {
    return new Robust(Families.quantile(quantile), x, y, false);
  }

  @Override
  FitSpec spec(Run run) {
    FitSpec spec = spec();
    if (!widthFromData) {
      return spec;
    }
    OptionalDouble scale = ResidualScale.of(run, spec, Families.byId("absolute"));
    return scale.isEmpty()
        ? spec
        : spec.withFamily(Families.huber(WIDTH_PER_DEVIATION * scale.getAsDouble()));
  }
}
