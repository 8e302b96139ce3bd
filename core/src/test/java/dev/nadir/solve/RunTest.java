package dev.nadir.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RunTest {
  /** Halves x, which is also its objective and its optimality measure. */
  private static final class Halving extends Solver<Halving> {
    Halving() {
      super(0.125, 100);
    }

    Result from(double start) {
      return from(start, Optional.empty());
    }

    Result from(double start, Optional<Status> reported) {
      double[] x = {start};
      try (Run run = Run.start(this, 1)) {
        return run.drive(
            "halving",
            "size",
            new Iteration() {
              @Override
              public Optional<Status> step() {
                run.countEvaluation();
                x[0] /= 2;
                return reported;
              }

              @Override
              public double objective() {
                return x[0];
              }

              @Override
              public double optimality() {
                return x[0];
              }

              @Override
              public double[] point() {
                return x;
              }
            });
      }
    }
  }

  @Test
  void convergesWhenTheMeasureMeetsTheTolerance() {
    Result result = new Halving().from(1);
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.point()).containsExactly(0.125);
    assertThat(result.iterations()).isEqualTo(3);
    assertThat(result.summary().evaluations()).isEqualTo(3);
  }

  @Test
  void aSpentBudgetKeepsThePoint() {
    Result result = new Halving().maxIterations(2).from(1);
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.point()).containsExactly(0.25);
    assertThat(new Halving().timeLimit(Duration.ZERO).from(1).status())
        .isEqualTo(Status.TIME_LIMIT);
  }

  @Test
  void aListenerSeesEachIterationAndCanStop() {
    List<Double> seen = new ArrayList<>();
    Result result = new Halving().listener(p -> seen.add(p.objective()) && seen.size() < 2).from(1);
    assertThat(result.status()).isEqualTo(Status.CANCELLED);
    assertThat(seen).containsExactly(1.0, 0.5);
  }

  @Test
  void anInterruptCancelsAndStaysSet() {
    Thread.currentThread().interrupt();
    Status status = new Halving().from(1).status();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(status).isEqualTo(Status.CANCELLED);
  }

  @Test
  void nonFiniteValuesNeverConverge() {
    assertThat(new Halving().from(Double.NaN).status()).isEqualTo(Status.NON_FINITE);
    assertThat(new Halving().from(Double.NEGATIVE_INFINITY).status()).isEqualTo(Status.NON_FINITE);
  }

  @Test
  void onlyAStallIsOverruledByThePassedTest() {
    assertThat(new Halving().from(1, Optional.of(Status.STALLED)).status())
        .isEqualTo(Status.STALLED);
    assertThat(new Halving().from(0.25, Optional.of(Status.STALLED)).status())
        .isEqualTo(Status.CONVERGED);
    assertThat(new Halving().from(0.25, Optional.of(Status.UNBOUNDED)).status())
        .isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void optionsAreCheckedAndLeaveTheOriginalAlone() {
    Halving original = new Halving();
    assertThat(original.maxIterations(1).from(1).converged()).isFalse();
    assertThat(original.from(1).converged()).isTrue();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> original.tolerance(Double.NaN))
        .withMessage("tolerance must be finite and at least 0, but is NaN");
  }
}
