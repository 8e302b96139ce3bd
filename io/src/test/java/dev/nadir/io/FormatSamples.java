package dev.nadir.io;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nadir.kernel.DataMatrix;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** The files that other programs wrote, in resources/formats, and ways to vary them. */
final class FormatSamples {
  private FormatSamples() {}

  static byte[] bytes(String name) {
    try (InputStream in = FormatSamples.class.getResourceAsStream("/formats/" + name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file whose name says nothing of its format. */
  static Path write(Path folder, byte[] content) {
    try {
      return Files.write(Files.createTempFile(folder, "data", ""), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static DataFile sample(Path folder, String name) {
    return DataFile.of(write(folder, bytes(name)));
  }

  static DataFile text(Path folder, String text) {
    return DataFile.of(write(folder, text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Returns a sound archive in which one entry, as Latin-1 text, is changed. */
  static byte[] rezipped(String name, String entry, UnaryOperator<String> change) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(bytes(name)));
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry each = in.getNextEntry(); each != null; each = in.getNextEntry()) {
        String part = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        String changed = each.getName().equals(entry) ? change.apply(part) : part;
        out.putNextEntry(new ZipEntry(each.getName()));
        out.write(changed.getBytes(StandardCharsets.ISO_8859_1));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static double[][] columns(Dataset data) {
    DataMatrix matrix = data.features();
    double[][] columns = new double[matrix.columns()][matrix.rows()];
    for (int j = 0; j < columns.length; j++) {
      matrix.copyColumn(j, columns[j]);
    }
    return columns;
  }

  static void assertRefused(DataFile file, String... parts) {
    assertThatThrownBy(file::read).isInstanceOf(DataException.class).hasMessageContainingAll(parts);
  }
}
