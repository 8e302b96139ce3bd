package dev.nadir.cli.shell;

import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flag that keeps a fitted model for {@code nadir predict}. */
public final class SaveFlag {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  private @Nullable Path file;

  @Option(names = "--save", paramLabel = "MODEL.json", description = "Save the model, for predict.")
  void file(Path path) {
    file = OutputFile.check("--save", path);
  }

  /** Saves the model, if asked to, once its result is printed; returns the given exit code. */
  public int after(int exitCode, Supplier<SavedModel> model) {
    if (file == null) {
      return exitCode;
    }
    OutputFile.refuseIfInput("--save", file, command);
    try {
      model.get().save(file);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInput("cannot save " + file + ": " + e.getMessage(), e);
    }
    if (exitCode != 0) {
      command
          .commandLine()
          .getErr()
          .println("note: the model saved in " + file + " did not converge");
    }
    return exitCode;
  }
}
