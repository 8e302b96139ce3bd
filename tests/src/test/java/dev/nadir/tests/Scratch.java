package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Runs command lines on files in one folder. */
record Scratch(Path folder) {
  /** Writes a file whose lines end at each slash. */
  void write(String name, String lines) {
    try {
      Files.writeString(folder.resolve(name), lines.replace('/', '\n') + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs words split at spaces; one such as {@code @data} names a file in the folder. */
  Nadir run(String line) {
    return Nadir.run(
        Arrays.stream(line.split(" +"))
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
            .toArray());
  }

  Nadir succeed(String line) {
    Nadir run = run(line);
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }

  void assertRefused(String line, String message) {
    Nadir run = run(line);
    assertThat(run.err()).contains(message).hasLineCount(1);
    assertThat(run.exit()).isEqualTo(2);
  }
}
