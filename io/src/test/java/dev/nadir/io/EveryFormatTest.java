package dev.nadir.io;

import static dev.nadir.io.FormatSamples.assertRefused;
import static dev.nadir.io.FormatSamples.bytes;
import static dev.nadir.io.FormatSamples.columns;
import static dev.nadir.io.FormatSamples.sample;
import static dev.nadir.io.FormatSamples.text;
import static dev.nadir.io.FormatSamples.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nadir.io.internal.MatrixFile;
import dev.nadir.io.internal.binary.Float16;
import dev.nadir.kernel.SparseMatrix;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EveryFormatTest {
  private static final double[][] FEATURES = {{1, 2, 0, 3, 0}, {0, 2, 4, 2, 0}};

  @TempDir Path folder;

  private static void assertIsTheSample(DataFile file) {
    Dataset data = file.target("x3").read();
    assertThat(data.names()).containsExactly("x1", "x2");
    assertThat(columns(data)).isDeepEqualTo(FEATURES);
    assertThat(data.target()).containsExactly(3, 4, -1, 6, 1);
  }

  private static byte[] gzipped(byte[] content) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(content);
    }
    return zipped.toByteArray();
  }

  private static List<Path> spools() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
      return files.filter(file -> file.toString().endsWith(".spool")).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "csr.npz",
        "csc.npz",
        "coo.npz",
        "unsorted.npz",
        "half.npy",
        "coordinate.mtx",
        "array.mtx",
        "pandas.jsonl",
        "pandas.xlsx",
        "spark-snappy.parquet",
        "spark-gzip.parquet",
        "spark-zstd.parquet",
        "spark-none.parquet"
      })
  void readsAsAFileGzippedAndFromStandardInput(String name) throws IOException {
    assertIsTheSample(sample(folder, name));
    assertIsTheSample(sample(folder, name).numericFeatures(any -> true));
    assertIsTheSample(DataFile.of(write(folder, gzipped(bytes(name)))));
    InputStream standard = System.in;
    try {
      System.setIn(new ByteArrayInputStream(bytes(name)));
      assertIsTheSample(DataFile.of(Path.of("-")));
    } finally {
      System.setIn(standard);
    }
    SparseMatrix penalty = MatrixFile.read(write(folder, bytes(name)), List.of("x1", "x2", "x3"));
    assertThat(penalty.storedEntries()).isEqualTo(11);
    assertThat(penalty.get(2, 2)).isEqualTo(-1);
    assertRefused(sample(folder, name).target("x3").sheet("Data"), "sheet");
  }

  @Test
  void theTemporaryCopyIsDeletedAlsoAfterARefusal() throws IOException {
    List<Path> before = spools();
    assertIsTheSample(DataFile.of(write(folder, gzipped(bytes("csr.npz")))));
    byte[] cut = Arrays.copyOf(bytes("csr.npz"), 500);
    assertRefused(DataFile.of(write(folder, gzipped(cut))), "the zip archive is damaged");
    assertThat(spools()).isSubsetOf(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"y\":5}\n{\"y\":7}",
        "%%MatrixMarket matrix array real general\n2 1\n5\n7",
        "%%MatrixMarket matrix coordinate real general\n2 1 2\n2 1 7\n1 1 5"
      })
  void labelsAreOneColumnOfAnyFormat(String labels) {
    DataFile file = text(folder, "a\n1\n3\n");
    Path own = write(folder, labels.getBytes(StandardCharsets.UTF_8));
    assertThat(file.labels(own).read().target()).containsExactly(5, 7);
    assertRefused(file.labels(write(folder, bytes("csr.npz"))), "one column, but has 3");
  }

  @ParameterizedTest
  @CsvSource({"pandas.xlsx, fastexcel-reader", "spark-none.parquet, parquet-floor"})
  void anOptionalLibraryThatIsAbsentIsNamed(String name, String artifact) throws Exception {
    List<URL> others = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!entry.contains(artifact)) {
        others.add(Path.of(entry).toUri().toURL());
      }
    }
    try (URLClassLoader loader =
        new URLClassLoader(others.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Class<?> type = loader.loadClass(DataFile.class.getName());
      Object file = type.getMethod("of", Path.class).invoke(null, write(folder, bytes(name)));
      assertThatThrownBy(() -> type.getMethod("read").invoke(file))
          .cause()
          .hasMessageContainingAll(artifact, "to the class path");
    }
  }

  @Test
  void otherArchivesAreRefusedByName() throws IOException {
    assertRefused(sample(folder, "dense.npz"), "dense arrays, 'X.npy'", "numpy.save");
    assertRefused(sample(folder, "dia.npz").target("x1"), "'dia'", "tocsr()");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      out.putNextEntry(new ZipEntry("data.csv"));
    }
    assertRefused(DataFile.of(write(folder, bytes.toByteArray())), "a zip archive of 'data.csv'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"PAR1,y", "{a},y", "[m],y", "PK,y"})
  void aHeaderThatResemblesAnotherFormatIsStillText(String header) {
    assertThat(text(folder, header + "\n1,2\n3,5\n").read().target()).containsExactly(2, 5);
  }

  @ParameterizedTest
  @CsvSource({"0001, 0x1p-24", "03ff, 0x3ffp-24", "7bff, 65504", "c000, -2", "fc00, -Infinity"})
  void halfPrecisionIsExact(String bits, double value) {
    assertThat(Float16.toDouble((short) Integer.parseInt(bits, 16))).isEqualTo(value);
  }
}
