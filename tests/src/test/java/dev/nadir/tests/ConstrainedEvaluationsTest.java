package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nadir.constrained.Optimum;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.model.Minimization;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Hock and Schittkowski's problems as Java functions with gradients, against SLSQP's counts. */
class ConstrainedEvaluationsTest {
  @SuppressWarnings("UnnecessaryMethodReference") // The reference hides the type.
  private static Constraint withoutHessian(Constraint given) {
    Smooth plain = given.function()::evaluate;
    return given.isBound()
        ? given
        : given.isEquality() ? Constraint.equalToZero(plain) : Constraint.atMostZero(plain);
  }

  @Test
  void theMedianIsAtMostTwiceSlsqps() throws IOException {
    ObjectMapper json = new ObjectMapper();
    List<Double> ratios = new ArrayList<>();
    for (JsonNode problem :
        json.readTree(Environment.referenceData("hock-schittkowski/constrained.json").toFile())) {
      if (!problem.get("scipy_ok").asBoolean()) {
        continue;
      }
      double[] start = json.treeToValue(problem.get("start"), double[].class);
      List<String> names = IntStream.rangeClosed(1, start.length).mapToObj(j -> "x" + j).toList();
      List<Constraint> constraints = new ArrayList<>();
      for (JsonNode text : problem.get("constraints")) {
        Relation.parse(text.asText())
            .forEach(relation -> constraints.add(withoutHessian(relation.on(names))));
      }
      Smooth formula = Formula.parse(problem.get("objective").asText()).of(names);
      int[] calls = {0};
      Smooth counted =
          (x, gradient) -> {
            calls[0]++;
            return formula.evaluate(x, gradient);
          };
      Optimum optimum = Minimization.of(counted).subjectTo(constraints).from(start);
      assertThat(optimum.converged()).as("%s: %s", problem.get("name"), optimum).isTrue();
      ratios.add(calls[0] / problem.get("scipy_evaluations").asDouble());
    }
    Collections.sort(ratios);
    assertThat(ratios.get(ratios.size() / 2)).isLessThanOrEqualTo(2);
  }
}
