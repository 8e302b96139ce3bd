package dev.nadir.cli.shell;

import dev.nadir.kernel.internal.AtomicFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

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

  static void write(Path file, String text) {
    try {
      AtomicFile.write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    } catch (IOException e) {
      throw new BadInput("cannot write " + file + ": " + e.getMessage(), e);
    }
  }
}
