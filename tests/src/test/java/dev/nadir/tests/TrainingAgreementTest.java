package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.function.Penalties;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Result;
import dev.nadir.stochastic.Checkpoint;
import dev.nadir.stochastic.FiniteSum;
import dev.nadir.stochastic.Optimizer;
import dev.nadir.stochastic.Optimizers;
import dev.nadir.stochastic.Saga;
import dev.nadir.stochastic.Sgd;
import dev.nadir.stochastic.StochasticSolver;
import dev.nadir.stochastic.Svrg;
import dev.nadir.stochastic.Training;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainingAgreementTest {
  /** More than one block, and no multiple of a vector's width. */
  private static final int SIZE = 1037;

  private static final List<Optimizer> OPTIMIZERS =
      List.of(
          Optimizers.momentum().clipNorm(3).clipValue(0.1),
          Optimizers.nesterovMomentum(),
          Optimizers.adagrad(),
          Optimizers.rmsprop(),
          Optimizers.rmspropNesterov(),
          Optimizers.adadelta(),
          Optimizers.adasmooth(0.5, 0.99, 1e-6, 4),
          Optimizers.adasmoothDelta(),
          Optimizers.adamw(),
          Optimizers.amsgrad(),
          Optimizers.nadam(),
          Optimizers.adamax());

  private static double[] gradient(Training training) {
    double[] gradient = training.random().doubles(SIZE, -1, 1).toArray();
    gradient[0] = 0;
    return gradient;
  }

  private static double[] train(Training training, double[] x, int until) {
    while (training.steps() < until) {
      training.step(x, gradient(training));
    }
    return x;
  }

  @ParameterizedTest
  @ValueSource(strings = {"simd", "opencl"})
  void everyOptimizerAgreesOnArraysOnVectorsAndThroughACheckpoint(String name) {
    try (Backend scalar = Environment.open("scalar");
        Backend backend = Environment.open(name);
        Workspace memory = new Workspace(backend)) {
      for (Optimizer optimizer : OPTIMIZERS) {
        try (Training reference = optimizer.start(scalar, SIZE);
            Training training = optimizer.start(backend, SIZE)) {
          double[] expected = train(reference, new double[SIZE], 15);
          Vector x = memory.vector(train(training, new double[SIZE], 5));
          while (training.steps() < 10) {
            training.step(x, memory.vector(gradient(training)));
          }
          Checkpoint checkpoint = training.checkpoint(x.toArray());
          assertThat(train(reference, reference.restore(checkpoint), 15))
              .as("%s", optimizer)
              .containsExactly(expected, within(1e-13));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"simd", "opencl"})
  void solversTakeTheSameSteps(String name) {
    FiniteSum sum =
        new FiniteSum(
            6,
            (term, x, gradient) -> {
              double value = 0;
              for (int j = 0; j < x.length; j++) {
                gradient[j] += Math.sinh(x[j] - Math.sin(j + term));
                value += Math.cosh(x[j] - Math.sin(j + term));
              }
              return value;
            });
    try (Backend scalar = Environment.open("scalar");
        Backend backend = Environment.open(name)) {
      for (StochasticSolver<?> options :
          List.of(Sgd.defaults().batchSize(2), Saga.defaults(), Svrg.defaults())) {
        StochasticSolver<?> solver = options.maxIterations(4);
        Result expected = solver.on(scalar).minimize(sum, Penalties.l1(0.01), new double[19]);
        Result found = solver.on(backend).minimize(sum, Penalties.l1(0.01), new double[19]);
        assertThat(found.summary().backend()).isEqualTo(name);
        assertThat(found.point()).containsExactly(expected.point(), within(1e-11));
      }
    }
  }
}
