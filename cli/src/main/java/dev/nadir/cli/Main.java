package dev.nadir.cli;

import dev.nadir.cli.backends.BackendsCommand;
import dev.nadir.cli.bench.BenchCommand;
import dev.nadir.cli.curve.CurveCommand;
import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.denoise.DenoiseCommand;
import dev.nadir.cli.fit.FitCommand;
import dev.nadir.cli.generate.GenerateCommand;
import dev.nadir.cli.help.GroupedHelp;
import dev.nadir.cli.help.Version;
import dev.nadir.cli.minimize.MinimizeCommand;
import dev.nadir.cli.predict.PredictCommand;
import dev.nadir.cli.predict.ScoreCommand;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.FileCheck;
import dev.nadir.cli.shell.Formulas;
import dev.nadir.cli.shell.Interrupt;
import dev.nadir.cli.shell.OutputFile;
import dev.nadir.cli.shell.Outputs;
import dev.nadir.cli.shell.StandardOutput;
import dev.nadir.io.DataException;
import dev.nadir.kernel.BackendException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code nadir} command. */
@Command(
    name = "nadir",
    description = "Fit models and minimise functions on scalar, SIMD or OpenCL kernels.",
    footer = {"%nTry: nadir fit examples/synthetic.csv", "Each command has its own --help."})
public final class Main {
  private static final int BAD_INPUT = 2;
  private static final List<Class<?>> COMMANDS =
      List.of(
          FitCommand.class,
          CurveCommand.class,
          MinimizeCommand.class,
          DenoiseCommand.class,
          PredictCommand.class,
          ScoreCommand.class,
          GenerateCommand.class,
          MethodsCommand.class,
          BenchCommand.class,
          BackendsCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show the versions of Nadir and Java.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    // Setting up what no flag uses would take a tenth of a short run.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    Interrupt.install();
    int code = 1;
    try {
      code =
          run(
              new StandardOutput(),
              new PrintWriter(System.err, true, StandardCharsets.UTF_8),
              args);
    } catch (RuntimeException bug) {
      bug.printStackTrace(System.err);
    }
    Interrupt.exit(code);
  }

  /** Runs one command line and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    Outputs outputs = new Outputs();
    CommandLine nadir = parser(args.length == 0 ? "" : args[0]).setOut(out).setErr(err);
    nadir.registerConverter(OutputFile.class, outputs::file);
    try {
      return outputs.finish(execute(nadir, args), out, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int execute(CommandLine nadir, String[] args) {
    PrintWriter err = nadir.getErr();
    try {
      ParseResult parsed =
          nadir.parseArgs(
              args.length == 0 ? new String[] {"--help"} : Formulas.escapeLeadingMinus(args));
      if (printHelp(parsed, nadir.getOut())) {
        return 0;
      }
      FileCheck.require(parsed);
      return nadir.getExecutionStrategy().execute(parsed);
    } catch (ParameterException e) {
      Throwable cause = e.getCause();
      boolean explained =
          cause instanceof BadInput
              || (cause instanceof IllegalArgumentException
                  && !(cause instanceof NumberFormatException));
      err.println(
          "nadir: "
              + (explained && cause != null ? cause : e).getMessage()
              + "; see "
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help");
      return BAD_INPUT;
    } catch (BadInput | ExecutionException | OutOfMemoryError e) {
      Throwable failure =
          e instanceof ExecutionException && e.getCause() != null ? e.getCause() : e;
      err.println(
          "nadir: "
              + (failure instanceof DataException refusal
                  ? FlagWording.explain(refusal, List.of(args))
                  : explain(failure)));
      return BAD_INPUT;
    }
  }

  /** Answers --help or --version, and returns whether either was given. */
  private static boolean printHelp(ParseResult parsed, PrintWriter out) {
    for (CommandLine command : parsed.asCommandLineList()) {
      if (command.isUsageHelpRequested()) {
        out.print(GroupedHelp.of(command));
        return true;
      }
      if (command.isVersionHelpRequested()) {
        out.println(Version.describe());
        return true;
      }
    }
    return false;
  }

  /**
   * Returns a parser of the chosen command, or else of all. Picocli is slow to inspect each one.
   */
  public static CommandLine parser(String chosen) {
    CommandLine nadir = new CommandLine(new Main());
    for (Class<?> command : COMMANDS) {
      if (command.getAnnotation(Command.class).name().equals(chosen)) {
        nadir.addSubcommand(command);
      }
    }
    if (nadir.getSubcommands().isEmpty()) {
      COMMANDS.forEach(nadir::addSubcommand);
      nadir.addSubcommand("completion", new CompletionCommand());
    }
    return nadir.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
  }

  private static String explain(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "the problem does not fit in the "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MB heap; raise it with -Xmx in NADIR_JAVA_OPTIONS";
    }
    if (failure instanceof BadInput
        || failure instanceof IllegalArgumentException
        || failure instanceof UncheckedIOException
        || failure instanceof BackendException) {
      return String.valueOf(failure.getMessage());
    }
    throw new IllegalStateException("this is a bug in Nadir", failure);
  }
}
