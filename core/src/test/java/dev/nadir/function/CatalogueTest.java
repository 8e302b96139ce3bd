package dev.nadir.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.Problems;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The prox operators, oracles, mirror maps and finite differences. */
class CatalogueTest {
  private static final double[][] PLANE = {{1, 1, 1, 0, 0}, {0, 1, -1, 2, 0}, {2, 2, 2, 0, 0}};
  private static final Bounds BOX = Bounds.uniform(5, -0.5, 1);

  private static double[] prox(Penalty penalty, double... v) {
    double[] out = new double[v.length];
    penalty.prox(v, 1, out);
    return out;
  }

  @Property(tries = 50, seed = "1")
  void everyConvexProxMeetsItsVariationalInequality(@ForAll long seed) {
    Random random = new Random(seed);
    for (Penalty g :
        List.of(
            Penalties.nonNegative(),
            Penalties.box(BOX),
            Penalties.l2Ball(new double[] {1, 2, 0, 0, 1}, 0.5),
            Penalties.halfspace(new double[] {1, -2, 0, 3, 1}, -1),
            Penalties.affine(PLANE, new double[] {1, 2, 2}),
            Penalties.elasticNet(0.4, 0.2),
            Penalties.groups(new int[] {0, 0, 1, 1, -1}, new double[] {0.5, 1.5}))) {
      double[] y = Problems.gaussian(random, 5), other = Problems.gaussian(random, 5);
      double[] p = prox(g, y), z = prox(g, other), between = Dense.plus(z, -1, p);
      assertThat(Dense.dot(Dense.plus(y, -1, p), between))
          .isLessThanOrEqualTo(g.value(z) - g.value(p) + 1e-12);
      assertThat(Dense.dot(between, between))
          .isLessThanOrEqualTo(Dense.dot(between, Dense.plus(other, -1, y)) + 1e-12);
    }
  }

  @Test
  void projectionsLandOnTheirSets() {
    assertThat(prox(Penalties.nonNegative(), -1, 2)).containsExactly(0, 2);
    assertThat(prox(Penalties.l2Ball(new double[] {1, 1}, 1), 4, 5))
        .containsExactly(new double[] {1.6, 1.8}, within(1e-15));
    assertThat(prox(Penalties.halfspace(new double[] {1, 1}, 1), 2, 1))
        .containsExactly(new double[] {1, 0}, within(1e-15));
    assertThat(
            Dense.times(
                PLANE, prox(Penalties.affine(PLANE, new double[] {1, 2, 2}), 3, 1, 4, 1, 5)))
        .containsExactly(new double[] {1, 2, 2}, within(1e-14));
    assertThatThrownBy(() -> Penalties.affine(PLANE, new double[] {1, 2, 3}))
        .hasMessageContaining("contradict");
    assertThat(prox(Penalties.sparse(2), 3, 1, 1)).containsExactly(3, 1, 0);
    assertThat(prox(Penalties.sparse(2), 1, -5, 2, 2, 4)).containsExactly(0, -5, 0, 0, 4);
    assertThat(prox(Penalties.sparse(0), 1, -5)).containsExactly(0, 0);
  }

  @Property(tries = 50, seed = "2")
  void hardThresholdingIsNearerThanAnySparserPointByTheKnownFactor(@ForAll long seed) {
    double[] x = Problems.gaussian(new Random(seed), 12);
    assertThat(Math.pow(Dense.distance(prox(Penalties.sparse(6), x), x), 2))
        .isLessThanOrEqualTo(
            (12.0 - 6) / (12 - 2) * Math.pow(Dense.distance(prox(Penalties.sparse(2), x), x), 2));
  }

  @Test
  void oraclesGiveTheirClosedForms() {
    try (Backend backend = Backends.open("scalar");
        Workspace memory = new Workspace(backend)) {
      Vector gradient = memory.vector(new double[] {0.5, -4, 0, 2, -2}), vertex = memory.vector(5);
      Map.of(
              LinearOracles.l1Ball(2), new double[] {0, 2, 0, 0, 0},
              LinearOracles.l2Ball(Math.sqrt(24.25)), new double[] {-0.5, 4, 0, -2, 2},
              LinearOracles.simplex(3), new double[] {0, 3, 0, 0, 0},
              LinearOracles.box(BOX), new double[] {-0.5, 1, 0, -0.5, 1},
              LinearOracles.l1InBox(1, BOX), new double[] {0, 1, 0, -0.5, 1})
          .forEach(
              (oracle, expected) -> {
                oracle.minimize(gradient, vertex);
                assertThat(vertex.read()).containsExactly(expected, within(1e-14));
                assertThat(oracle.value(vertex)).isFinite();
                vertex.setScaled(1.1, vertex);
                assertThat(oracle.value(vertex)).isInfinite();
              });
    }
  }

  @Property(tries = 30, seed = "3")
  void entropyMeetsTheThreePointIdentityOffTheSimplex(@ForAll long seed) {
    Random random = new Random(seed);
    try (Backend backend = Backends.open("scalar");
        Workspace memory = new Workspace(backend)) {
      Vector[] p =
          Stream.generate(() -> memory.vector(random.doubles(4, 0.1, 3).toArray()))
              .limit(3)
              .toArray(Vector[]::new);
      MirrorMap map = MirrorMaps.entropy();
      double cross =
          IntStream.range(0, 4)
              .mapToDouble(
                  j ->
                      Math.log(p[2].read()[j] / p[1].read()[j]) * (p[0].read()[j] - p[1].read()[j]))
              .sum();
      assertThat(map.divergence(p[0], p[1])).isPositive();
      assertThat(map.divergence(p[0], p[1]) + map.divergence(p[1], p[2]))
          .isCloseTo(map.divergence(p[0], p[2]) + cross, within(1e-12));
    }
  }

  @Test
  void differencesStayWithinBoundsAtAnyScale() {
    Bounds bounds = Bounds.of(new double[] {0, -1, 2, 0, -1}, new double[] {1, 3, 2, 1, 1});
    Smooth f =
        FiniteDifferences.gradient(
            x -> {
              assertThat(bounds.clamp(x)).containsExactly(x);
              return Math.exp(x[0]) + Math.sin(x[1]) + x[2] + Math.log(x[3]) + 2 * x[4];
            },
            bounds);
    double[] gradient = new double[5];
    f.evaluate(new double[] {0, 3, 2, 1e-9, 1e-14}, gradient);
    gradient[3] /= 1e9;
    assertThat(gradient).containsExactly(new double[] {1, Math.cos(3), 0, 1, 2}, within(1e-7));
  }

  @Test
  void forwardDifferencesCostOneCallPerVariable() {
    int[] calls = {0};
    double[][] columns = new double[3][1];
    FiniteDifferences.forwardJacobian(
            1, (x, out) -> out[0] = x[0] * x[1] * x[2] + 0 * calls[0]++, Bounds.none(3))
        .evaluate(new double[] {1, 2, 3}, new double[1], columns);
    assertThat(Dense.transpose(columns)[0]).containsExactly(new double[] {6, 3, 2}, within(1e-6));
    assertThat(calls[0]).isEqualTo(4);
  }

  @Test
  void theCheckerNamesAWrongEntry() {
    Smooth right = Problems.formula("a*exp(b) + c^3");
    Smooth wrong =
        (x, gradient) -> {
          double value = right.evaluate(x, gradient);
          gradient[1] *= 1.001;
          return value;
        };
    double[] x = {1, 2, 0};
    assertThat(FiniteDifferences.checkGradient(right, x, Bounds.none(3)).relativeError())
        .isLessThan(1e-6);
    FiniteDifferences.Mismatch mismatch = FiniteDifferences.checkGradient(wrong, x, Bounds.none(3));
    assertThat(mismatch.index()).isEqualTo(1);
    assertThat(mismatch.relativeError()).isCloseTo(1e-3, within(1e-5));
  }
}
