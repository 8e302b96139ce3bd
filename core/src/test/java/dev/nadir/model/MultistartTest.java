package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.constrained.Optimum;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.solve.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class MultistartTest {
  private static final List<String> X = List.of("x");

  /** A local minimum near every integer, and the lowest at 0. */
  private static final String RASTRIGIN = "x^2 - 10*cos(2*pi*x)";

  private static Minimization problem(String formula, String relations) {
    return Minimization.of(Formula.parse(formula).of(X))
        .subjectTo(Relation.parse(relations).stream().map(relation -> relation.on(X)).toList());
  }

  @Test
  void aStartConvergesWhereTheValueCancelsToZero() {
    Optimum zero =
        problem("x^2+10-10*cos(2*pi*x)", "-3.3 <= x <= 3.3")
            .maxIterations(300)
            .from(0.439306396137054);
    assertThat(zero.status()).as("%s", zero).isEqualTo(Status.CONVERGED);
    assertThat(zero.point()[0]).isCloseTo(0, within(1e-10));
  }

  @Test
  void anUnboundedStartWinsOverConvergedOnes() {
    Minimization cubic = Minimization.of(Formula.parse("x^3 - 3*x").of(X));
    assertThat(cubic.from(2).converged()).isTrue();
    assertThat(cubic.starts(10).from(2).status()).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void aStopAtTheLastIterationOfAStartEndsTheSearch() {
    Optimum stopped =
        problem("x^2", "-1 <= x <= 1").starts(5).listener(p -> p.optimality() > 1e-8).from(0.5);
    assertThat(stopped.status()).isEqualTo(Status.CANCELLED);
    assertThat(stopped.notes()).anyMatch(note -> note.startsWith("tried 1 of"));
  }

  @Test
  void findsTheLowestOfManyMinimaAndCountsAllTheWork() {
    Minimization local = problem(RASTRIGIN, "-3.3 <= x <= 3.3");
    Optimum one = local.from(3);
    Optimum best = local.starts(40).from(3);
    assertThat(one.point()[0]).isCloseTo(3, within(0.1));
    assertThat(best.converged()).isTrue();
    assertThat(best.point()[0]).isCloseTo(0, within(1e-7));
    assertThat(best.summary().evaluations()).isGreaterThan(40);
    assertThat(best.notes()).anyMatch(note -> note.startsWith("tried 40 starts"));
    assertThat(one.notes()).noneMatch(note -> note.startsWith("tried"));
  }

  @Test
  void theSeedDecidesTheStarts() {
    Minimization undefined = problem("0*sqrt(-x - 1e-9)", "-1 <= x <= 1").starts(20);
    assertThat(undefined.seed(5).from(1).point())
        .isEqualTo(undefined.seed(5).from(1).point())
        .isNotEqualTo(undefined.seed(6).from(1).point());
  }

  @Test
  void staysWithinTheBounds() {
    Smooth guarded =
        (x, gradient) -> {
          assertThat(x[0]).isBetween(2.0, 3.0);
          assertThat(x[1]).isGreaterThanOrEqualTo(100);
          gradient[0] = 2 * x[0];
          gradient[1] = 2 * x[1];
          return x[0] * x[0] + x[1] * x[1];
        };
    List<Constraint> bounds =
        List.of(
            Constraint.lowerBound(0, 2),
            Constraint.upperBound(0, 3),
            Constraint.lowerBound(1, 100));
    assertThat(Minimization.of(guarded).subjectTo(bounds).starts(20).from(0, 0).point())
        .containsExactly(2, 100);
  }

  @Test
  void keepsTheMultipliersOfTheBestStart() {
    Optimum best = problem("(x - 0.5)^2", "x >= -3, x^2 >= 1, x <= 3").starts(20).from(-2);
    assertThat(best.point()[0]).isCloseTo(1, within(1e-7));
    assertThat(best.multipliers()).containsExactly(new double[] {0, 0.5, 0}, within(1e-6));
  }

  @Test
  void warnsOfABetterPointThatDidNotConverge() {
    Optimum best = problem("x^3 - 3*x", "-9 <= x <= 9").maxIterations(0).starts(20).from(1);
    assertThat(best.converged()).isTrue();
    assertThat(best.point()).containsExactly(1);
    assertThat(best.notes()).anyMatch(note -> note.contains("better objective"));
  }

  @Test
  void saysWhenNoStartConverges() {
    Optimum none = problem("x", "x^2 <= -1").starts(3).from(1);
    assertThat(none.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(none.notes()).anyMatch(note -> note.contains("none converged"));
    assertThat(problem("x", "1 <= x <= 0").starts(3).from(1).status()).isEqualTo(Status.INFEASIBLE);
    assertThatThrownBy(() -> problem("x", "x >= 0").starts(0)).hasMessageContaining("starts");
  }

  @Test
  void theTimeLimitAndTheListenerEndTheWholeSearch() {
    Minimization endless = problem(RASTRIGIN, "-3 <= x <= 3").starts(Integer.MAX_VALUE);
    Optimum late = endless.timeLimit(Duration.ZERO).from(2.3);
    assertThat(late.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(late.notes()).anyMatch(note -> note.startsWith("tried 1 of"));
    AtomicInteger reports = new AtomicInteger();
    Optimum stopped = endless.listener(progress -> reports.incrementAndGet() < 100).from(2.3);
    assertThat(stopped.status()).isEqualTo(Status.CANCELLED);
    assertThat(stopped.summary().optimality()).isLessThanOrEqualTo(1e-8);
  }
}
