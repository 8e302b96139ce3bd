package dev.nadir.io.internal;

import dev.nadir.io.Option;
import dev.nadir.io.Setting;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Words the options in a message for its reader. A message mentions one as {@code {target}} or
 * {@code {missing drop}}, and its own remedy as {@code {remedy}}.
 */
public final class Wording {
  /** Chained calls, such as {@code ignore("id").missing(Missing.DROP)}. */
  public static final Function<List<Setting>, String> JAVA =
      settings -> settings.stream().map(Setting::toString).collect(Collectors.joining("."));

  private Wording() {}

  public static String apply(
      String message, List<Setting> remedy, Function<List<Setting>, String> wording) {
    StringBuilder worded = new StringBuilder();
    int done = 0;
    for (int open = message.indexOf('{'); open >= 0; open = message.indexOf('{', open + 1)) {
      int close = message.indexOf('}', open);
      List<Setting> meant =
          close < 0 ? List.of() : meant(message.substring(open + 1, close), remedy);
      if (!meant.isEmpty()) {
        worded.append(message, done, open).append(wording.apply(meant));
        done = close + 1;
      }
    }
    return worded.append(message, done, message.length()).toString();
  }

  /** Returns none for braces that are the user's own text. */
  private static List<Setting> meant(String mention, List<Setting> remedy) {
    if (mention.equals("remedy")) {
      return remedy;
    }
    for (Option option : Option.values()) {
      String name = name(option);
      if (mention.indexOf('{') < 0 && (mention.equals(name) || mention.startsWith(name + " "))) {
        return List.of(new Setting(option, mention.substring(name.length()).strip()));
      }
    }
    return List.of();
  }

  /** Returns the option's name in lower case, with hyphens between words. */
  public static String name(Option option) {
    return option.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static String mention(Option option) {
    return "{" + name(option) + "}";
  }

  public static String mention(Setting setting) {
    return "{"
        + name(setting.option())
        + " "
        + setting.value().replaceAll("[{}\\p{Cntrl}]", "?")
        + "}";
  }
}
