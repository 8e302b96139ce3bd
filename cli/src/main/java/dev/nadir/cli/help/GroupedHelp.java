package dev.nadir.cli.help;

import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Help.Column;
import picocli.CommandLine.Help.TextTable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Lays out a command's help by {@link Topic}. What no topic lists goes under a heading too. */
public final class GroupedHelp {
  private static final int WIDTH = 80;
  private static final int COMMAND_WIDTH = 14;

  /** Longer flags put their description on the next line. */
  private static final int FLAG_WIDTH = 24;

  private GroupedHelp() {}

  /** Returns the help. The command's usage settings are changed on the way. */
  public static String of(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    spec.usageMessage().width(WIDTH).longOptionsMaxWidth(FLAG_WIDTH).customSynopsis(synopsis(spec));
    Map<String, CommandLine.IHelpSectionRenderer> sections = command.getHelpSectionMap();
    sections.put(SECTION_KEY_OPTION_LIST, help -> commands(help) + flags(help));
    sections.remove(SECTION_KEY_COMMAND_LIST_HEADING);
    sections.remove(SECTION_KEY_COMMAND_LIST);
    return command.getUsageMessage(command.getColorScheme());
  }

  /** Only what must be given is spelled out, since the flags follow. */
  private static String synopsis(CommandSpec spec) {
    List<String> words = new ArrayList<>(List.of(spec.qualifiedName()));
    if (!spec.subcommands().isEmpty()) {
      words.add("COMMAND");
    }
    spec.positionalParameters()
        .forEach(
            each ->
                words.add(
                    each.arity().min() > 0 ? each.paramLabel() : "[" + each.paramLabel() + "]"));
    spec.options().stream()
        .filter(OptionSpec::required)
        .forEach(each -> words.add(each.longestName() + "=" + each.paramLabel()));
    return String.join(" ", words) + " [FLAGS]";
  }

  private static String commands(Help help) {
    Map<String, Help> left = new LinkedHashMap<>(help.subcommands());
    Function<List<Help>, String> layout =
        commands -> {
          TextTable table =
              TextTable.forColumns(
                  help.colorScheme(),
                  new Column(COMMAND_WIDTH, 2, Column.Overflow.SPAN),
                  new Column(WIDTH - COMMAND_WIDTH, 0, Column.Overflow.WRAP));
          for (Help each : commands) {
            CommandSpec spec = each.commandSpec();
            table.addRowValues(spec.name(), String.join(" ", spec.usageMessage().description()));
          }
          return table.toString();
        };
    return sections(Topic.COMMANDS, "Other commands", left, layout);
  }

  private static String flags(Help help) {
    Map<String, OptionSpec> left = new LinkedHashMap<>();
    for (OptionSpec option : help.commandSpec().options()) {
      if (!option.hidden()) {
        left.put(option.longestName(), option);
      }
    }
    Function<List<OptionSpec>, String> layout =
        options -> {
          Help.Layout table = help.createDefaultLayout();
          options.forEach(option -> table.addOption(option, help.parameterLabelRenderer()));
          return table.toString();
        };
    List<Topic> topics = new ArrayList<>(List.of(Topic.common(help.commandSpec().name())));
    topics.addAll(Topic.FLAGS);
    String last = section(Topic.HELP, left, layout);
    return sections(topics, "Other flags", left, layout) + last;
  }

  private static <T> String sections(
      List<Topic> topics, String rest, Map<String, T> left, Function<List<T>, String> layout) {
    StringBuilder text = new StringBuilder();
    topics.forEach(topic -> text.append(section(topic, left, layout)));
    return text + section(new Topic(rest, List.copyOf(left.keySet())), left, layout);
  }

  /** Takes the topic's entries out of those left, so that none is shown twice. */
  private static <T> String section(
      Topic topic, Map<String, T> left, Function<List<T>, String> layout) {
    List<T> entries = topic.names().stream().filter(left::containsKey).map(left::get).toList();
    topic.names().forEach(left::remove);
    return entries.isEmpty() ? "" : "%n%s:%n".formatted(topic.heading()) + layout.apply(entries);
  }
}
