package dev.nadir.model;

import dev.nadir.firstorder.internal.ProximalSteps.Variant;
import java.util.List;
import java.util.Map;

/** The first-order methods that fit a linear model. */
final class FirstOrderFits {
  private FirstOrderFits() {}

  static void addTo(Map<String, MethodFactory> methods) {
    for (Variant variant :
        List.of(Variant.PLAIN, new Variant(true, false, true), new Variant(true, true, true))) {
      methods.put(
          variant.id(),
          (run, rows, start, wholePath) -> new GradientMethod(run, rows, start, variant));
    }
  }
}
