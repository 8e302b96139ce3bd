package dev.nadir.cli.shell;

import dev.nadir.cli.report.Printout;
import dev.nadir.solve.Progress;
import java.io.Console;
import java.io.PrintStream;

/** One line on a terminal that shows how far a solve has come. Quick solves show nothing. */
final class ProgressBar {
  private static final long REDRAW_NANOS = 150_000_000;
  private static final int WIDTH = 20;

  private final PrintStream terminal;
  private final boolean enabled;
  private long lastDrawn;
  private int frames;
  private int shownLength;

  ProgressBar(PrintStream terminal, boolean enabled) {
    this.terminal = terminal;
    this.enabled = enabled;
  }

  /** Java cannot ask about standard error alone, so the launcher says when it is a terminal. */
  @SuppressWarnings("SystemConsoleNull") // It is null before Java 22.
  static boolean onTerminal() {
    String told = System.getProperty("nadir.terminal");
    if (told != null) {
      return Boolean.parseBoolean(told);
    }
    Console console = System.console();
    try {
      // From Java 22 a console may exist without a terminal.
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  void begin() {
    lastDrawn = System.nanoTime();
  }

  void show(Progress progress) {
    if (enabled && System.nanoTime() - lastDrawn >= REDRAW_NANOS) {
      lastDrawn = System.nanoTime();
      draw(line(progress, frames++));
    }
  }

  static String line(Progress progress, int frame) {
    String state = "  optimality " + Printout.number(progress.optimality(), 2);
    if (Double.isNaN(progress.fractionDone())) {
      int at = frame % WIDTH;
      String bar = ".".repeat(at) + "#" + ".".repeat(WIDTH - at - 1);
      return "[" + bar + "] iteration " + progress.iteration() + state;
    }
    double done = Math.min(1, progress.fractionDone());
    int filled = (int) (done * WIDTH);
    String bar = "#".repeat(filled) + ".".repeat(WIDTH - filled);
    return "[" + bar + "] " + Math.round(100 * done) + "%" + state;
  }

  void clear() {
    if (shownLength > 0) {
      draw("");
    }
  }

  private void draw(String line) {
    terminal.print(line + " ".repeat(Math.max(0, shownLength - line.length())) + "\r");
    terminal.flush();
    shownLength = line.length();
  }
}
