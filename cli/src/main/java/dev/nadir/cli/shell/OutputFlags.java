package dev.nadir.cli.shell;

import dev.nadir.cli.report.HtmlReport;
import dev.nadir.cli.report.Printout;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that say how a result is presented. */
public final class OutputFlags {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write a self-contained page with charts.")
  private @Nullable OutputFile report;

  /** Prints the result, then its notes as warnings, then writes the report. */
  public void print(Printout printout) {
    PrintWriter out = command.commandLine().getOut();
    if (json) {
      printout.writeJson(out);
    } else {
      printout.writeText(out);
    }
    out.flush();
    for (String note : printout.notes()) {
      command.commandLine().getErr().println("note: " + note);
    }
    if (report != null) {
      if (!printout.hasSubject()) {
        nameInputs(printout);
      }
      String page =
          HtmlReport.render(command.commandLine().getCommandSpec().qualifiedName(), printout);
      report.write(stream -> stream.write(page.getBytes(StandardCharsets.UTF_8)));
    }
  }

  /** A command that does not say what its result is of gets the names of its input files. */
  private void nameInputs(Printout printout) {
    for (ArgSpec input : command.commandLine().getCommandSpec().positionalParameters()) {
      String label = input.paramLabel().replaceFirst("\\..*", "").toLowerCase(Locale.ROOT);
      input
          .stringValues()
          .forEach(name -> printout.about(label, name.equals("-") ? "standard input" : name));
    }
  }
}
