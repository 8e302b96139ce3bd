package dev.nadir.io.internal;

import dev.nadir.io.Option;
import dev.nadir.io.Setting;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options that a file is read with. Where an option takes one value, the last counts. */
public final class Settings {
  public static final Settings NONE = new Settings(List.of());

  private final List<Setting> given;

  private Settings(List<Setting> given) {
    this.given = given;
  }

  /** Takes a name, a number, a boolean or a constant. */
  public static Setting of(Option option, Object value) {
    return new Setting(
        option,
        value instanceof Enum<?> constant
            ? constant.name().toLowerCase(Locale.ROOT)
            : value.toString());
  }

  public Settings plus(List<Setting> more) {
    return new Settings(Stream.concat(given.stream(), more.stream()).toList());
  }

  /** Returns these settings, with every row taken as data. */
  public Settings keepingTotals() {
    return plus(List.of(of(Option.KEEP_TOTALS, true)));
  }

  public List<String> all(Option option) {
    return given.stream().filter(each -> each.option() == option).map(Setting::value).toList();
  }

  public boolean has(Option option) {
    return !all(option).isEmpty();
  }

  public @Nullable String text(Option option) {
    List<String> values = all(option);
    return values.isEmpty() ? null : values.get(values.size() - 1);
  }

  public <E extends Enum<E>> @Nullable E constant(Option option, Class<E> type) {
    String value = text(option);
    return value == null ? null : Enum.valueOf(type, value.toUpperCase(Locale.ROOT));
  }

  /** Returns whether the option was given as this value; one that was not given is neither. */
  public boolean is(Option option, boolean value) {
    return Boolean.toString(value).equals(text(option));
  }

  public Set<Long> skippedLines() {
    return all(Option.SKIP_LINES).stream().map(Long::valueOf).collect(Collectors.toSet());
  }
}
