package dev.nadir.io;

import static dev.nadir.io.FormatSamples.assertRefused;
import static dev.nadir.io.FormatSamples.bytes;
import static dev.nadir.io.FormatSamples.columns;
import static dev.nadir.io.FormatSamples.sample;
import static dev.nadir.io.FormatSamples.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.parquet.ParquetRows;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetFormatTest {
  @TempDir Path folder;

  @Test
  void theFirstRowsAreThereToTellTheNotationFrom() {
    Path file = FormatSamples.write(folder, FormatSamples.bytes("spark-types.parquet"));
    List<List<String>> sample = Input.read(file, input -> ParquetRows.of(input).sample());
    assertThat(sample.get(0)).contains("Z\u00fcrich", "1969-12-31");
  }

  @ParameterizedTest
  @CsvSource({
    "spark-types, flag, true/false",
    "spark-types, tiny, -1/0",
    "spark-types, big, 9007199254740993/9007199254740994",
    "spark-types, d32, -1.25/-0.25",
    "spark-types, d64, -1.25/-0.25",
    "spark-types, d128, -1.25/-0.25",
    "spark-types, day, 1969-12-31/1970-01-01",
    "spark-types, int96, 2024-03-02T12:00:00.500/2024-03-02T12:00:00.500",
    "spark-types, local, 1969-12-31T23:59:59.250/1969-12-31T23:59:59.250",
    "spark-types, city, Z\u00fcrich/",
    "logical, u32, 4294967295",
    "logical, u64, 18446744073709551615",
    "logical, nanos, 1970-01-01T00:00:01.500000001Z",
    "logical, millis, 1969-12-31T23:59:59.999",
    "logical, time, 0.25",
    "logical, id, 01000000-0000-0000-0000-000000000002",
    "logical, half, -1.5"
  })
  void eachTypeHasItsValue(String file, String column, String cells) {
    Dataset data =
        sample(folder, file + ".parquet").numericFeatures(any -> false).keep(column).read();
    assertThat(String.join("/", data.kept().get(column))).isEqualTo(cells);
  }

  @Test
  void timestampsAreDaysAndNestedColumnsAProblemIfUsed() {
    DataFile file = sample(folder, "spark-types.parquet");
    assertThat(columns(file.features("day").read())[0]).containsExactly(-1, 0);
    assertRefused(file.features("day", "list"), "('list'): the column is nested");
  }

  @Test
  void readsEveryRowGroupAndPage() {
    Dataset data = sample(folder, "spark-groups.parquet").keep("b").read();
    assertThat(data.target()).containsExactly(IntStream.range(0, 600).asDoubleStream().toArray());
    assertThat(data.kept().get("b"))
        .isEqualTo(IntStream.range(0, 600).mapToObj(i -> "level number " + i % 3).toList());
  }

  @Test
  void anotherCodecAndACutFileAreRefusedByName() {
    assertRefused(sample(folder, "spark-lz4.parquet"), "compressed with LZ4");
    byte[] cut = Arrays.copyOf(bytes("spark-none.parquet"), 300);
    assertRefused(DataFile.of(write(folder, cut)), "the Parquet file is damaged or cut short");
  }
}
