package dev.nadir.cli;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.Interrupt;
import dev.nadir.kernel.BackendException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code nadir} command. */
@Command(name = "nadir", description = "Fits models and minimises functions.")
public final class Main {
  private static final int BAD_INPUT = 2;
  private static final List<String> COMMANDS =
      List.of(
          "fit",
          "predict",
          "curve",
          "minimize",
          "denoise",
          "generate",
          "bench",
          "backends",
          "methods");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] args) {
    Interrupt.install();
    VectorModule.load();
    PrintWriter out =
        new PrintWriter(new FileOutputStream(FileDescriptor.out), false, StandardCharsets.UTF_8);
    Interrupt.exit(run(out, new PrintWriter(System.err, true, StandardCharsets.UTF_8), args));
  }

  /** Runs one command line and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine nadir = new CommandLine(new Main());
    for (String name : COMMANDS) {
      if (args.length > 0 && args[0].equals(name)) {
        nadir.addSubcommand(name, command(name));
      }
    }
    nadir.setOut(out).setErr(err).setCaseInsensitiveEnumValuesAllowed(true);
    nadir.setExpandAtFiles(false);
    // A formula may begin with a minus sign.
    nadir.setUnmatchedOptionsArePositionalParams(args.length > 0 && args[0].equals("minimize"));
    nadir.setPosixClusteredShortOptionsAllowed(false);
    try {
      return nadir.getExecutionStrategy().execute(nadir.parseArgs(args));
    } catch (ParameterException | CommandLine.ExecutionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      if (!(e instanceof ParameterException
          || cause instanceof BadInput
          || cause instanceof IllegalArgumentException
          || cause instanceof UncheckedIOException
          || cause instanceof BackendException)) {
        throw e;
      }
      err.println("nadir: " + cause.getMessage());
      return BAD_INPUT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static Class<?> command(String name) {
    String type = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
    try {
      return Class.forName("dev.nadir.cli." + name + "." + type);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
