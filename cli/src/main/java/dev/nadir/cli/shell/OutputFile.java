package dev.nadir.cli.shell;

import dev.nadir.kernel.internal.AtomicFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** A file that the user asked for. */
public final class OutputFile {
  private OutputFile() {}

  /** Refuses a place that cannot be written, before any time is spent on solving. */
  public static Path check(String flag, Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new BadInput(flag + " " + file + " is a folder; name a file");
    }
    if (!Files.isDirectory(folder)) {
      throw new BadInput(flag + " " + file + ": the folder " + folder + " does not exist");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new BadInput(flag + " " + file + ": no permission to write there");
    }
    return file;
  }

  static void refuseIfInput(String flag, Path file, CommandSpec command) {
    try {
      for (ArgSpec argument : command.positionalParameters()) {
        if (argument.getValue() instanceof Path input
            && Files.isRegularFile(input)
            && Files.exists(file)
            && Files.isSameFile(input, file)) {
          throw new BadInput(flag + " " + file + " would replace an input; name another file");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Writes all of the content or none. */
  public static void write(Path file, AtomicFile.Content content) {
    try {
      AtomicFile.write(file, content);
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput("cannot write " + file + ": " + e.getMessage(), e);
    }
  }
}
