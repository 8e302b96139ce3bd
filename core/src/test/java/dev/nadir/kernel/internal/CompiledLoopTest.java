package dev.nadir.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Operand;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CompiledLoopTest {
  private static final CpuBackend BACKEND =
      (CpuBackend) Backends.open("scalar", BackendOptions.defaults().threads(2));
  private static final double[] SPECIAL = {0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, 1e-310};

  private static Fused randomProgram(Random random) {
    return Fused.define(
        f -> {
          List<Term> terms =
              new ArrayList<>(
                  List.of(
                      f.vector(), f.vector(), f.vector(), f.scalar(), f.parameter(), Term.of(3)));
          for (int left = random.nextInt(20); left > 0; left--) {
            Term a = terms.get(random.nextInt(terms.size()));
            Term b = terms.get(random.nextInt(terms.size()));
            List<Term> choices =
                List.of(
                    a.plus(b),
                    a.minus(b),
                    a.times(b),
                    a.over(b),
                    a.min(b),
                    a.max(b),
                    a.negate(),
                    a.abs(),
                    a.sqrt());
            terms.add(choices.get(random.nextInt(choices.size())));
          }
          f.store(terms.get(0), terms.get(terms.size() - 1));
          f.store(terms.get(1), terms.get(random.nextInt(terms.size())));
        });
  }

  /** The first vector is also the third. */
  private static Operand[] operands(long seed, int size) {
    Random random = new Random(seed);
    double[][] values = new double[2][size];
    for (double[] vector : values) {
      Arrays.setAll(
          vector, i -> random.nextInt(8) == 0 ? SPECIAL[random.nextInt(5)] : random.nextGaussian());
    }
    Vector first = BACKEND.borrow(values[0]);
    Scalar scalar = BACKEND.scalar();
    scalar.set(-1.5);
    return new Operand[] {first, BACKEND.borrow(values[1]), first, scalar};
  }

  @Property(tries = 150, seed = "1")
  void randomProgramsGiveTheInterpretersBits(@ForAll long seed) {
    Random random = new Random(seed);
    Fused program = randomProgram(random);
    int size = random.nextInt(30) == 0 ? 140_001 : random.nextInt(40);
    Operand[] interpreted = operands(seed, size), compiled = operands(seed, size);
    assertThat(CompiledLoop.suits(program)).isTrue();
    new Interpreter(program).run(BACKEND, size, interpreted, new double[] {0.7});
    new CompiledLoop(program).run(BACKEND, size, compiled, new double[] {0.7});
    for (int slot = 0; slot < 2; slot++) {
      assertThat(((Vector) compiled[slot]).read()).isEqualTo(((Vector) interpreted[slot]).read());
    }
  }

  /** 124 additions fill the last local variable that a loop can name. */
  @Test
  void programsOnEitherSideOfTheSizeLimitStayRightAsTheyGrowHot() {
    for (int additions : new int[] {124, 125}) {
      Fused program =
          Fused.define(
              f -> {
                Term out = f.vector(), x = f.vector(), sum = x;
                for (int k = 0; k < additions; k++) {
                  sum = sum.plus(x);
                }
                f.store(out, sum);
              });
      assertThat(CompiledLoop.suits(program)).isEqualTo(additions == 124);
      Vector out = BACKEND.vector(200_000), x = BACKEND.vector(200_000);
      for (int round = 1; round <= 4; round++) {
        x.fill(round);
        program.on(out, x).run();
        assertThat(out.sum()).isEqualTo(200_000.0 * round * (additions + 1));
      }
    }
  }
}
