package dev.nadir.io.internal;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A buffered stream that knows how much of its file has been taken from it. */
final class MeteredStream extends BufferedInputStream {
  /** The least position to forecast from: far more than a parser reads ahead. */
  private static final int MIN_FORECAST_BYTES = 1 << 22;

  private final @Nullable FileChannel regularFile;

  MeteredStream(InputStream source, @Nullable FileChannel regularFile) {
    super(source, 1 << 16);
    this.regularFile = regularFile;
  }

  static MeteredStream of(Path file) throws IOException {
    FileInputStream source = new FileInputStream(file.toFile());
    return new MeteredStream(source, Files.isRegularFile(file) ? source.getChannel() : null);
  }

  /** Returns the file's size over the part that was taken; 0 if that says little or is unknown. */
  double sizeOverPosition() {
    if (regularFile == null) {
      return 0;
    }
    try {
      long position = regularFile.position() - (count - pos);
      return position < MIN_FORECAST_BYTES ? 0 : regularFile.size() / (double) position;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
