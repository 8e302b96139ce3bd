package dev.nadir.glm.penalty;

import dev.nadir.function.Bounds;
import dev.nadir.internal.Indices;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The penalty as the user gave it. Nobody writes to its arrays.
 *
 * @param l1Ratio the share of the l1 term
 * @param factors one per feature
 * @param groups one label per feature; null for none
 * @param withinGroupRatio the share of a group's l1 term that falls on its members one by one
 * @param bounds limits on the coefficients that do not cross; null for none
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record PenaltySpec(
    double l1Ratio,
    double[] factors,
    int @Nullable [] groups,
    double withinGroupRatio,
    @Nullable Bounds bounds) {
  public PenaltySpec withL1Ratio(double ratio) {
    return new PenaltySpec(ratio, factors, groups, withinGroupRatio, bounds);
  }

  /**
   * Returns the same penalty on each of several outputs, by feature and then by output.
   *
   * @param grouped whether a feature's, or a group's, coefficients for all outputs form one group
   */
  public PenaltySpec forOutputs(int outputs, boolean grouped) {
    if (outputs == 1) {
      return this;
    }
    int[] featureOf =
        IntStream.range(0, Math.multiplyExact(factors.length, outputs))
            .map(k -> k / outputs)
            .toArray();
    int[] labels = null;
    if (grouped || groups != null) {
      int[] own = groups == null ? Indices.upTo(factors.length) : groups;
      int[] distinct = Arrays.stream(own).distinct().sorted().toArray();
      labels = new int[featureOf.length];
      Arrays.setAll(
          labels,
          k ->
              outputs * Arrays.binarySearch(distinct, own[featureOf[k]])
                  + (grouped ? 0 : k % outputs));
    }
    return new PenaltySpec(
        l1Ratio,
        Dense.pick(factors, featureOf),
        labels,
        withinGroupRatio,
        bounds == null
            ? null
            : Bounds.of(
                Dense.pick(bounds.lower(), featureOf), Dense.pick(bounds.upper(), featureOf)));
  }
}
