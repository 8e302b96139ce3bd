package dev.nadir.cli.data;

import static dev.nadir.io.Option.DATES;
import static dev.nadir.io.Option.DECIMAL;
import static dev.nadir.io.Option.HEADER;
import static dev.nadir.io.Option.KEEP_TOTALS;
import static dev.nadir.io.Option.NA;
import static dev.nadir.io.Option.QUOTES;
import static dev.nadir.io.Option.SEPARATOR;
import static dev.nadir.io.Option.SHEET;
import static dev.nadir.io.Option.SKIP_LINES;

import dev.nadir.io.DateOrder;
import dev.nadir.io.Decimal;
import dev.nadir.io.Separator;
import dev.nadir.io.Setting;
import dev.nadir.io.internal.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a table leaves in doubt. */
public final class LayoutFlags {
  @Option(
      names = "--header",
      negatable = true,
      description = "Whether the first row holds names (default: as the file shows).")
  private @Nullable Boolean header;

  @Option(
      names = "--separator",
      paramLabel = "NAME",
      description = "comma, semicolon, tab, pipe or space (default: as the file shows).")
  private @Nullable Separator separator;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma (default: as the file shows).")
  private @Nullable Decimal decimal;

  @Option(
      names = "--dates",
      paramLabel = "ORDER",
      description = "dmy, mdy or ymd, for dates such as 01/02/03 (default: as the file shows).")
  private @Nullable DateOrder dates;

  @Option(
      names = "--na",
      paramLabel = "TEXT",
      split = ",",
      description = "More spellings of a missing value, such as -999.")
  private List<String> na = new ArrayList<>();

  @Option(
      names = "--quotes",
      negatable = true,
      description = "Whether double quotes enclose cells (default: yes, unless they swallow rows).")
  private @Nullable Boolean quotes;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, by name or number (default: the first).")
  private @Nullable String sheet;

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      split = ",",
      description = "Lines or rows to leave out, numbered as in messages.")
  private List<Long> skippedLines = new ArrayList<>();

  @Option(names = "--keep-totals", description = "Read rows that look like totals as data.")
  private boolean keepTotals;

  public List<Setting> settings() {
    return Stream.of(
            given(HEADER, header),
            given(SEPARATOR, separator),
            given(DECIMAL, decimal),
            given(DATES, dates),
            given(NA, na),
            given(QUOTES, quotes),
            given(SHEET, sheet),
            given(SKIP_LINES, skippedLines),
            given(KEEP_TOTALS, keepTotals))
        .flatMap(List::stream)
        .toList();
  }

  /** Returns the settings that a flag makes: none, one, or one for each item of a list. */
  static List<Setting> given(dev.nadir.io.Option option, @Nullable Object value) {
    Stream<?> values = value instanceof List<?> list ? list.stream() : Stream.ofNullable(value);
    return values.map(each -> Settings.of(option, each)).toList();
  }
}
