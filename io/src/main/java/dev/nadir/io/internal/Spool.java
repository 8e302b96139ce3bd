package dev.nadir.io.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary copy of a stream, for the formats that keep their index at the end. */
final class Spool implements Closeable {
  private static final int MAX_GIGABYTES = 16;

  final Path path;

  Spool() throws IOException {
    path = Files.createTempFile("nadir-", ".spool");
    // For an interrupt, which skips close().
    path.toFile().deleteOnExit();
  }

  void fill(Input input) throws IOException {
    byte[] block = new byte[1 << 16];
    long total = 0;
    try (OutputStream out = Files.newOutputStream(path)) {
      for (int count = input.bytes.read(block); count >= 0; count = input.bytes.read(block)) {
        total += count;
        if (total > (long) MAX_GIGABYTES << 30) {
          throw input.error(
              "it is over " + MAX_GIGABYTES + " GB; give it as a file that is not gzipped");
        }
        out.write(block, 0, count);
      }
    }
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(path);
  }
}
