package dev.nadir.cli.generate;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.Destination;
import dev.nadir.cli.shell.OutputFile;
import dev.nadir.kernel.internal.Require;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a seeded synthetic problem. */
@Command(
    name = "generate",
    description = "Write seeded synthetic data from a sparse linear model.",
    footer = {
      "%nExamples:",
      "  nadir generate --rows 500 --columns 50 | nadir fit -",
      "  nadir generate --loss logistic --density 0.1 --output synthetic.libsvm",
      "  nadir generate --rows 1000 --columns 20000 --output X.npy --labels y.npy"
    })
public final class GenerateCommand implements Callable<Integer> {
  private enum Format {
    CSV,
    LIBSVM,
    NPY
  }

  @Mixin private final ProblemFlags problem = new ProblemFlags();
  @Mixin private final Destination destination = new Destination();

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "csv, libsvm or npy (default: as --output ends, else csv).")
  private @Nullable Format format;

  private @Nullable Path labels;
  private @Nullable Path truth;

  @Option(names = "--labels", paramLabel = "FILE", description = "Where the target of npy goes.")
  void labels(Path file) {
    labels = OutputFile.check("--labels", file);
  }

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "Also write the true coefficients, as CSV.")
  void truth(Path file) {
    truth = OutputFile.check("--truth", file);
  }

  @Override
  public Integer call() throws IOException {
    problem.check();
    Path output = destination.file();
    List<Path> files =
        Stream.of(output, labels, truth)
            .filter(Objects::nonNull)
            .map(file -> file.toAbsolutePath().normalize())
            .toList();
    Require.that(
        Set.copyOf(files).size() == files.size(),
        "--output, --labels and --truth must name different files");
    ProblemWriter writer = new ProblemWriter(problem);
    Format chosen = format != null ? format : formatOf(String.valueOf(output));
    if (chosen != Format.NPY) {
      Require.that(labels == null, "--labels is for npy; the other formats hold their target");
      destination.writeText(chosen == Format.CSV ? writer::csv : writer::libsvm);
    } else if (output == null || labels == null) {
      throw new BadInput("npy takes two files; give --output X.npy --labels y.npy");
    } else {
      OutputFile.write(output, out -> writer.array(out, true));
      OutputFile.write(labels, out -> writer.array(out, false));
    }
    if (truth != null) {
      OutputFile.write(truth, writer::coefficients);
    }
    return 0;
  }

  private static Format formatOf(String fileName) {
    String name = fileName.toLowerCase(Locale.ROOT);
    return name.endsWith(".npy") ? Format.NPY : name.endsWith("svm") ? Format.LIBSVM : Format.CSV;
  }
}
