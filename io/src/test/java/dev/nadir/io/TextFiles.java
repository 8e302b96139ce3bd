package dev.nadir.io;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Writes and shows small tables, as one line in which ~ ends a row. */
final class TextFiles {
  private TextFiles() {}

  /** Takes settings such as {@code missing=drop ignore=id}, or null. */
  static DataFile write(Path folder, String lines, String settings) {
    try {
      Path file = Files.writeString(folder.resolve("data"), lines.replace('~', '\n') + "\n");
      return DataFile.of(file).with(settings(settings));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Setting> settings(String text) {
    return text == null
        ? List.of()
        : Arrays.stream(text.split(" +"))
            .map(word -> word.split("=", 2))
            .map(pair -> new Setting(Option.valueOf(pair[0].toUpperCase(Locale.ROOT)), pair[1]))
            .toList();
  }

  /** Returns the features and then the target, to ten digits. */
  static String show(Dataset data) {
    List<String> names = new ArrayList<>(data.names());
    names.add(data.targetName());
    StringBuilder text = new StringBuilder(String.join(",", names));
    for (int i = 0; i < data.target().length; i++) {
      double[] row = new double[names.size()];
      for (int j = 0; j < row.length; j++) {
        row[j] = j < row.length - 1 ? data.features().get(i, j) : data.target()[i];
      }
      text.append('~')
          .append(Arrays.stream(row).mapToObj(TextFiles::show).collect(Collectors.joining(",")));
    }
    return text.toString();
  }

  private static String show(double value) {
    return new BigDecimal(value, new MathContext(10)).stripTrailingZeros().toPlainString();
  }
}
