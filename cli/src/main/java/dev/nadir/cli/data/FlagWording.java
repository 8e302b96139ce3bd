package dev.nadir.cli.data;

import dev.nadir.io.DataException;
import dev.nadir.io.DataProblem;
import dev.nadir.io.Dataset;
import dev.nadir.io.Option;
import dev.nadir.io.Setting;
import dev.nadir.io.internal.Fault;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Words the options of the file readers as the command's flags. */
public final class FlagWording {
  private static final int MAX_PROBLEMS_LISTED = 20;

  /** The options whose values add up, and are given between commas. */
  private static final Set<Option> LISTS =
      Set.of(Option.IGNORE, Option.CATEGORICAL, Option.NA, Option.SKIP_LINES);

  private FlagWording() {}

  /** Returns the settings as they would be typed into a shell. */
  public static String flags(List<Setting> settings) {
    Map<Option, List<String>> values = new LinkedHashMap<>();
    settings.forEach(
        each -> values.computeIfAbsent(each.option(), any -> new ArrayList<>()).add(each.value()));
    return values.entrySet().stream()
        .map(
            entry ->
                flag(
                    entry.getKey(),
                    LISTS.contains(entry.getKey())
                        ? String.join(",", entry.getValue())
                        : entry.getValue().get(0)))
        .collect(Collectors.joining(" "));
  }

  private static String flag(Option option, String value) {
    String name = Wording.name(option);
    return switch (option) {
      case HEAP -> "-Xmx in NADIR_JAVA_OPTIONS";
      case HEADER, QUOTES, KEEP_TOTALS -> (value.equals("false") ? "--no-" : "--") + name;
      default ->
          "--"
              + name
              + (value.isEmpty() ? "" : (value.startsWith("-") ? "=" : " ") + forShell(value));
    };
  }

  private static String forShell(String word) {
    String printable = word.replaceAll("\\p{Cntrl}", " ");
    return printable.matches("[\\w@%+=:,./-]+")
        ? printable
        : "'" + printable.replace("'", "'\\''") + "'";
  }

  public static List<String> notes(Dataset data) {
    return data.notes(FlagWording::flags);
  }

  public static List<String> notes(Input input) {
    return input.notes.stream()
        .map(note -> Wording.apply(note, List.of(), FlagWording::flags))
        .toList();
  }

  /** Returns a refusal for a command that has another flag for one of the options. */
  public static DataException renamed(DataException refusal, Option option, String flag) {
    List<DataProblem> problems = new ArrayList<>();
    for (DataProblem each : refusal.problems()) {
      String text =
          each.describe(settings -> settings.get(0).option() == option ? flag : flags(settings));
      problems.add(new Fault(each.line(), each.column(), text, each.remedy()));
    }
    return new DataException(problems, refusal.getCause());
  }

  /**
   * Returns one line for one problem; for several, a list and the command line that settles them.
   */
  public static String explain(DataException refusal, List<String> arguments) {
    List<DataProblem> problems = refusal.problems();
    if (problems.size() == 1) {
      return problems.get(0).describe(FlagWording::flags);
    }
    StringBuilder text = new StringBuilder("the data has " + problems.size() + " problems:");
    problems.stream()
        .limit(MAX_PROBLEMS_LISTED)
        .forEach(each -> text.append("\n  ").append(each.describe(FlagWording::flags)));
    if (problems.size() > MAX_PROBLEMS_LISTED) {
      text.append("\n  and ").append(problems.size() - MAX_PROBLEMS_LISTED).append(" more");
    }
    long left = problems.stream().filter(each -> each.remedy().isEmpty()).count();
    if (left < problems.size()) {
      text.append(left == 0 ? "\nThis would settle them" : "\nThis would settle all but " + left)
          .append("; check that it says what you mean:\n  ")
          .append(commandLine(arguments, refusal.remedy()));
    }
    return text.toString();
  }

  private static String commandLine(List<String> arguments, List<Setting> remedy) {
    int end = arguments.contains("--") ? arguments.indexOf("--") : arguments.size();
    List<String> words = new ArrayList<>(List.of("nadir"));
    // The loss is the only flag that a remedy may contradict.
    boolean newLoss = remedy.stream().anyMatch(each -> each.option() == Option.LOSS);
    for (int i = 0; i < end; i++) {
      boolean isLoss =
          arguments.get(i).matches("--loss(=.*)?")
              || (i > 0 && arguments.get(i - 1).equals("--loss"));
      if (!(newLoss && isLoss)) {
        words.add(forShell(arguments.get(i)));
      }
    }
    words.add(flags(remedy));
    arguments.subList(end, arguments.size()).forEach(word -> words.add(forShell(word)));
    return String.join(" ", words);
  }
}
