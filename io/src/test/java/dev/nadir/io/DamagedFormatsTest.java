package dev.nadir.io;

import static dev.nadir.io.FormatSamples.bytes;
import static dev.nadir.io.FormatSamples.rezipped;
import static dev.nadir.io.FormatSamples.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever is done to a file, it is read or refused with a DataException. */
class DamagedFormatsTest {
  /** Multiplies the rounds, for a longer search. */
  private static final int EFFORT = Integer.getInteger("nadir.fuzzEffort", 1);

  private static final String TELLING = "0123456789-.e ,:\n\"{}[]()%\0\1\177\377";

  @TempDir Path folder;

  private static String damaged(String content, Random random) {
    StringBuilder text = new StringBuilder(content);
    for (int edits = 1 + random.nextInt(2); edits > 0 && text.length() > 0; edits--) {
      int at = random.nextInt(text.length());
      char telling = TELLING.charAt(random.nextInt(TELLING.length()));
      switch (random.nextInt(8)) {
        case 0 -> text.setLength(at);
        case 1 -> text.deleteCharAt(at);
        case 2 -> text.insert(at, telling);
        case 3, 4 -> text.setCharAt(at, (char) random.nextInt(256));
        default -> text.setCharAt(at, telling);
      }
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "100, pandas.jsonl,",
    "100, coordinate.mtx,",
    "50, array.mtx,",
    "50, half.npy,",
    "40, csc.npz,",
    "30, csr.npz, indptr.npy",
    "30, csr.npz, data.npy",
    "30, coo.npz, row.npy",
    "10, pandas.xlsx,",
    "10, pandas.xlsx, xl/worksheets/sheet1.xml",
    "20, spark-snappy.parquet,"
  })
  void isReadOrRefused(int rounds, String name, String entry) throws IOException {
    Random random = new Random(20);
    String sound = new String(bytes(name), StandardCharsets.ISO_8859_1);
    Path file = folder.resolve("data");
    int refused = 0;
    for (int round = 0; round < EFFORT * rounds; round++) {
      Files.write(
          file,
          entry == null
              ? damaged(sound, random).getBytes(StandardCharsets.ISO_8859_1)
              : rezipped(name, entry, part -> damaged(part, random)));
      Throwable failure = catchThrowable(() -> DataFile.of(file).target("x3").read());
      if (failure != null) {
        assertThat(failure).as("round " + round).isInstanceOf(DataException.class);
        assertThat(failure.getMessage())
            .as("round " + round)
            .doesNotContain("gzip data", "did not load");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(rounds / 4);
  }
}
