package dev.nadir.model;

import dev.nadir.firstorder.internal.ProximalSteps.Variant;
import dev.nadir.solve.Run;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Starts a {@link Method} from the certified beginning of a path. */
@FunctionalInterface
interface MethodFactory {
  Method create(Run run, Residuals rows, Certificate start, boolean wholePath);

  /** Returns every method by id. */
  static Map<String, MethodFactory> byId() {
    Map<String, MethodFactory> methods = new LinkedHashMap<>();
    methods.put(
        "coordinate-descent",
        (run, rows, start, wholePath) -> new WorkingSetMethod(run, rows, start, false, wholePath));
    methods.put(
        "proximal-newton",
        (run, rows, start, wholePath) -> new WorkingSetMethod(run, rows, start, true, wholePath));
    for (Variant variant :
        List.of(Variant.PLAIN, new Variant(true, false, true), new Variant(true, true, true))) {
      methods.put(
          variant.id(),
          (run, rows, start, wholePath) -> new GradientMethod(run, rows, start, variant));
    }
    methods.put("sgd", (run, rows, start, wholePath) -> new GrowingBatchMethod(run, rows, start));
    for (VarianceReducedMethod.Kind kind : VarianceReducedMethod.Kind.values()) {
      methods.put(
          kind.name().toLowerCase(Locale.ROOT),
          (run, rows, start, wholePath) -> new VarianceReducedMethod(run, rows, start, kind));
    }
    return Collections.unmodifiableMap(methods);
  }
}
