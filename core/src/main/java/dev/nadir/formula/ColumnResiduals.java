package dev.nadir.formula;

import dev.nadir.formula.internal.ColumnRun;
import dev.nadir.formula.internal.Program;
import dev.nadir.function.internal.GuessingResiduals;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.kernel.internal.Parallel;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.IncrementalQr;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A model's residuals over data. Chunks are fixed by the number of rows, not by the threads. */
final class ColumnResiduals implements GuessingResiduals {
  private static final int CHUNK = 128 * IncrementalQr.BLOCK;

  private final ColumnModel model;
  private final Backend backend;
  private final double[][] columns;
  private final double[] target;
  private final double @Nullable [] roots;
  private final int threads, chunks;
  private final double dataNorm;

  /** Kept for data of one chunk, where allocating would cost as much as computing. */
  private @Nullable Pass kept;

  ColumnResiduals(
      ColumnModel model,
      Backend backend,
      double[][] columns,
      double[] target,
      double @Nullable [] weights) {
    this.model = model;
    this.columns = columns;
    this.target = target;
    this.backend = backend;
    threads = backend.host().threads();
    chunks = Math.max(1, (int) ((target.length + (long) CHUNK - 1) / CHUNK));
    if (weights != null) {
      Require.sameSize("weights", weights.length, target.length);
    }
    roots =
        weights == null
            ? null
            : Arrays.stream(weights).map(w -> Math.sqrt(Require.positive("a weight", w))).toArray();
    dataNorm = Dense.norm(roots == null ? target : Dense.each(roots, target));
  }

  @Override
  public int size() {
    return target.length;
  }

  @Override
  public double dataNorm() {
    return dataNorm;
  }

  @Override
  public BiFunction<double[], Random, double[]> guesses() {
    return model.guesses(columns, target)::complete;
  }

  /** Returns the columns' values in the middle row and where the target is highest and lowest. */
  @Override
  public double[] candidateLocations() {
    int highest = 0, lowest = 0;
    for (int i = 0; i < target.length; i++) {
      highest = target[i] > target[highest] ? i : highest;
      lowest = target[i] < target[lowest] ? i : lowest;
    }
    int[] rows = {target.length / 2, highest, lowest};
    return Arrays.stream(columns)
        .flatMapToDouble(column -> Arrays.stream(Dense.pick(column, rows)))
        .distinct()
        .toArray();
  }

  @Override
  public void evaluate(double[] x, double[] values) {
    store(model.value, x, new double[][] {values});
  }

  @Override
  public void evaluate(double[] x, double[] values, double[][] derivatives) {
    double[][] all = Arrays.copyOf(derivatives, x.length + 1);
    all[x.length] = values;
    store(model.jacobian, x, all);
  }

  private void store(Program program, double[] x, double[][] outputs) {
    sweep(
        program,
        x,
        outputs.length,
        (block, first, count) -> {
          for (int o = 0; o < outputs.length; o++) {
            System.arraycopy(block[o], 0, outputs[o], first, count);
          }
        });
  }

  @Override
  public IncrementalQr factor(double[] x) {
    IncrementalQr[] parts = new IncrementalQr[chunks];
    Arrays.setAll(parts, chunk -> new IncrementalQr(ArrayKernels.of(backend), x.length + 1));
    sweep(
        model.jacobian,
        x,
        x.length + 1,
        (block, first, count) -> parts[first / CHUNK].absorb(block, count));
    for (int chunk = 1; chunk < chunks; chunk++) {
      parts[0].withRows(parts[chunk].r);
    }
    return parts[0];
  }

  private interface Sink {
    void take(double[][] block, int first, int count);
  }

  private void sweep(Program program, double[] x, int outputs, Sink sink) {
    Require.sameSize("the point", x.length, model.parameters().size());
    if (chunks == 1) {
      kept = kept != null && kept.program == program ? kept : new Pass(program, outputs);
      kept.over(0, x, sink);
    } else {
      Parallel.forEach(
          chunks, threads, chunk -> new Pass(program, outputs).over(chunk * CHUNK, x, sink));
    }
  }

  private final class Pass {
    final Program program;
    private final ArrayKernels kernels = ArrayKernels.of(backend);
    private final ColumnRun run;
    private final double[][] block;

    Pass(Program program, int outputs) {
      this.program = program;
      int height = Math.min(IncrementalQr.BLOCK, target.length);
      run = new ColumnRun(program, kernels, model.parameters().size(), columns, height);
      block = new double[outputs][height];
    }

    void over(int from, double[] x, Sink sink) {
      run.setNumbers(x);
      int to = from + Math.min(CHUNK, target.length - from);
      for (int first = from; first < to; first += IncrementalQr.BLOCK) {
        int count = Math.min(IncrementalQr.BLOCK, to - first);
        run.run(first, count, block);
        kernels.axpy(-1, target, first, block[block.length - 1], 0, count);
        for (int o = 0; roots != null && o < block.length; o++) {
          kernels.apply(Term.Op.MULTIPLY, block[o], 0, roots, first, block[o], 0, count);
        }
        sink.take(block, first, count);
      }
    }
  }
}
