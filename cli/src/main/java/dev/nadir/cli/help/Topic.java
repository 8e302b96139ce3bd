package dev.nadir.cli.help;

import java.util.List;

/** A heading of the help, with the flags or commands that go under it, in order. */
record Topic(String heading, List<String> names) {
  static final List<Topic> COMMANDS =
      List.of(
          of("Fit and solve", "fit curve minimize denoise"),
          of("Use a saved model", "predict score"),
          of("Try and measure", "generate bench"),
          of("Look up and set up", "methods backends completion"));

  /** A command's {@linkplain #common common} flags are taken out of these. */
  static final List<Topic> FLAGS =
      List.of(
          of(
              "Columns and rows",
              "--target --features --ignore --categorical --labels --weights --sigma --offset"
                  + " --event --missing --keep"),
          of("Loss", "--loss --quantile --huber-width"),
          of(
              "Penalty",
              "--lambda --lambdas --path --lambda-min-ratio --l1-ratio --penalty-factors --outputs"
                  + " --no-standardize"),
          of("Cross-validation", "--cv --folds --time-ordered --select --metric"),
          of("Constraints", "--bounds --positive --fix --no-intercept"),
          of(
              "Other kinds of sparsity",
              "--groups --within-group-ratio --max-features --l1-radius --basis-pursuit"
                  + " --penalty-matrix"),
          of("Planted model", "--non-zeros --noise --correlation --density"),
          of("Output", "--output --format --truth --save --json --report"),
          of(
              "Reading the file",
              "--header --separator --decimal --dates --na --quotes --sheet --skip-lines"
                  + " --keep-totals --first-index"),
          of("Solver", "--solver --tol --max-iterations --time-limit --starts --seed --repeat"),
          of("Hardware", "--backend --threads --precision --device --kernel-shape"));

  static final Topic HELP = of("Help", "--help --version");

  /** Returns the flags that most runs of a command use. */
  static Topic common(String command) {
    return of(
        "Common flags",
        switch (command) {
          case "fit" -> "--target --loss --lambda --l1-ratio --save --json --report";
          case "curve" -> "--formula --start --target --save --json --report";
          case "minimize" -> "--start --subject-to --maximize --file --json --report";
          case "denoise" -> "--target --method --order --lambda --keep --output --json --report";
          case "predict" -> "--keep --output";
          case "score" -> "--target --json --report";
          case "generate" -> "--rows --columns --loss --seed --output --format --labels";
          case "bench" -> "--megabytes --seconds --backend --json --report";
          default -> "--json --report";
        });
  }

  private static Topic of(String heading, String names) {
    return new Topic(heading, List.of(names.split(" ")));
  }
}
