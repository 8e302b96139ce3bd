package dev.nadir.constrained;

import dev.nadir.constrained.ScaledProgram.Point;
import dev.nadir.constrained.SparseProgram.Pattern;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The Lagrangian's Hessian from one further gradient per free variable. Its zeros are not kept. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record DifferencedHessian(Pattern pattern, double[] entries) {
  private static final double STEP = 1e-7;
  private static final int MAX_ENTRIES = 5_000_000;

  /** Returns none if the run must end, a gradient is not finite, or there are too many entries. */
  static Optional<DifferencedHessian> at(
      Run run, ScaledProgram program, Point at, double[] multipliers, boolean[] free) {
    IntStream.Builder rows = IntStream.builder(), columns = IntStream.builder();
    DoubleStream.Builder entries = DoubleStream.builder();
    double[] gradient = at.lagrangianGradient(multipliers);
    double least = 1e-2 * Math.max(1e-14, Math.min(1, Dense.largest(at.x)));
    int count = 0;
    for (int j = 0; j < program.n; j++) {
      if (!free[j]) {
        continue;
      }
      double[] x = at.x.clone();
      // Onwards from the start, where there is room, so that an inflection just ahead shows.
      double length = STEP * Math.max(least, Math.abs(x[j]));
      double above = Math.min(length, program.upper[j] - x[j]),
          below = Math.min(length, x[j] - program.lower[j]);
      x[j] += above > below || (above == below && x[j] >= program.start[j]) ? above : -below;
      Point moved = program.at(x);
      if (!moved.isFinite() || count > MAX_ENTRIES || run.interruption().isPresent()) {
        return Optional.empty();
      }
      double[] other = moved.lagrangianGradient(multipliers);
      for (int i = 0; i < program.n; i++) {
        if (other[i] != gradient[i]) {
          rows.add(i);
          columns.add(j);
          // An entry between two free variables is met twice.
          entries.add(
              (other[i] - gradient[i]) / (moved.x[j] - at.x[j]) * (free[i] && i != j ? 0.5 : 1));
          count++;
        }
      }
    }
    return Optional.of(
        new DifferencedHessian(
            new Pattern(rows.build().toArray(), columns.build().toArray()),
            entries.build().toArray()));
  }
}
