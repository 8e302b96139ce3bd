package dev.nadir.cli.shell;

import java.io.BufferedWriter;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flag that sends a command's rows to a file instead of standard output. */
public final class Destination {
  /** Produces the text. */
  @FunctionalInterface
  public interface Text {
    void writeTo(Writer out) throws IOException;
  }

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  private @Nullable Path file;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Write here, all or nothing (default: standard output).")
  void file(Path path) {
    file = OutputFile.check("--output", path);
  }

  /** Returns the file, if one was named. */
  public @Nullable Path file() {
    return file;
  }

  /** Streams the text, stopping as soon as it cannot be written. */
  public void writeText(Text text) throws IOException {
    if (file == null) {
      buffer(text, new Checked(command.commandLine().getOut()));
    } else {
      OutputFile.refuseIfInput("--output", file, command);
      OutputFile.write(
          file, out -> buffer(text, new OutputStreamWriter(out, StandardCharsets.UTF_8)));
    }
  }

  private static void buffer(Text text, Writer out) throws IOException {
    Writer buffered = new BufferedWriter(out, 1 << 16);
    try {
      text.writeTo(buffered);
    } finally {
      // After bad input the output then ends with a whole row, not within a number.
      buffered.flush();
    }
  }

  /** A print writer hides its failures, such as a full disk or a closed pipe. */
  private static final class Checked extends FilterWriter {
    Checked(PrintWriter out) {
      super(out);
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
      out.write(text, offset, length);
      if (((PrintWriter) out).checkError()) {
        throw new BadInput("standard output is closed or full, so the output is incomplete");
      }
    }
  }
}
