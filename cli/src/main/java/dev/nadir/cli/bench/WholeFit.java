package dev.nadir.cli.bench;

import dev.nadir.cli.shell.StandardOutput;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendOptions.KernelShape;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Precision;
import dev.nadir.model.Fit;
import dev.nadir.model.FitPath;
import dev.nadir.model.Glm;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.module.ModuleFinder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A path of 100 lambdas on synthetic data, timed in a fresh JVM so that its first call is cold. */
enum WholeFit {
  WIDE("wide lasso path", "squared"),
  TALL("tall lasso path", "squared"),
  LOGISTIC("logistic path", "logistic");

  private static final String VECTOR_API = "jdk.incubator.vector";
  private static final String TIMES = "times ", OBJECTIVES = "objectives ", DEFAULT = "-";
  private static final int SIGNALS = 30, CALLS = 3;

  final String title;
  private final String loss;

  /** The objectives are NaN where a fit did not converge. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Outcome(Timing timing, double[] objectives) {}

  WholeFit(String title, String loss) {
    this.title = title;
    this.loss = loss;
  }

  int rows(long entries) {
    double aspect = this == WIDE ? 0.05 : this == TALL ? 100 : 0.5;
    return (int) Math.ceil(Math.sqrt(aspect * entries));
  }

  int columns(long entries) {
    return (int) (entries / rows(entries));
  }

  private Glm model(long entries) {
    SplittableRandom random = new SplittableRandom(1);
    double[] y = random.doubles(rows(entries), -1, 1).toArray();
    DenseMatrix x =
        DenseMatrix.byColumn(
            y.length,
            columns(entries),
            (j, column) -> {
              double coefficient = j < SIGNALS ? random.nextDouble(-1, 1) : 0;
              for (int i = 0; i < y.length; i++) {
                column[i] = random.nextDouble(-1, 1);
                y[i] += coefficient * column[i];
              }
            });
    return Glm.of(
            loss, x, this == LOGISTIC ? Arrays.stream(y).map(z -> z > 0 ? 1 : 0).toArray() : y)
        .lambdaMinRatio(0.01);
  }

  /** Throws {@link BackendException} if the other JVM fails. */
  Outcome time(String backend, BackendOptions options, long entries, double seconds) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("-X"))
        .forEach(command::add);
    if (ModuleFinder.ofSystem().find(VECTOR_API).isPresent()) {
      command.add("--add-modules=" + VECTOR_API);
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    command.addAll(
        List.of(
            name(),
            backend,
            Long.toString(entries),
            Double.toString(seconds),
            Integer.toString(options.threads()),
            options.kernelShape().name(),
            options.precision().map(Precision::name).orElse(DEFAULT),
            options.device().orElse(DEFAULT)));
    List<String> lines = outputOf(command);
    return new Outcome(
        new Timing(Arrays.stream(numbers(lines, TIMES)).boxed().toList()),
        numbers(lines, OBJECTIVES));
  }

  private static List<String> outputOf(List<String> command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      try {
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            .lines()
            .toList();
      } finally {
        process.destroy();
      }
    } catch (IOException e) {
      throw new BackendException("a fresh JVM could not be started: " + e.getMessage(), e);
    }
  }

  private static double[] numbers(List<String> lines, String prefix) {
    String line =
        lines.stream()
            .filter(one -> one.startsWith(prefix))
            .findFirst()
            .orElseThrow(
                () ->
                    new BackendException(
                        "its JVM failed: "
                            + lines.stream()
                                .filter(one -> !one.startsWith("WARNING"))
                                .findFirst()
                                .orElse("no output")));
    return Arrays.stream(line.substring(prefix.length()).split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** The fresh JVM. */
  static final class Child {
    private Child() {}

    public static void main(String[] args) {
      BackendOptions options =
          BackendOptions.defaults()
              .threads(Integer.parseInt(args[4]))
              .kernelShape(KernelShape.valueOf(args[5]));
      options = args[6].equals(DEFAULT) ? options : options.precision(Precision.valueOf(args[6]));
      options = args[7].equals(DEFAULT) ? options : options.device(args[7]);
      Glm model = valueOf(args[0]).model(Long.parseLong(args[2])).on(args[1], options);
      FitPath[] last = new FitPath[1];
      Timing timing =
          Timing.of(() -> last[0] = model.path(100), CALLS, Double.parseDouble(args[3]));
      PrintWriter out = new StandardOutput();
      out.println(TIMES + String.join(" ", timing.calls().stream().map(String::valueOf).toList()));
      out.print(OBJECTIVES);
      for (Fit fit : last[0].fits()) {
        out.print((fit.converged() ? fit.objective() : Double.NaN) + " ");
      }
      out.println();
      out.flush();
    }
  }
}
