package dev.nadir.cli.shell;

import dev.nadir.internal.AtomicFile;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Optional;

/**
 * An open file descriptor of this process, as named by /dev/stdout or /dev/fd/3. It is written
 * through even if it leads to a regular file, which the shell has opened and may go on using.
 */
record Descriptor(String number) {
  static final Descriptor INPUT = new Descriptor("0");
  static final Descriptor OUTPUT = new Descriptor("1");
  static final Descriptor ERROR = new Descriptor("2");

  private static final Path FOLDER = Path.of("/dev/fd");

  /** Returns the descriptor that a path names, through any links. */
  static Optional<Descriptor> named(Path file) throws IOException {
    if (file.equals(OUTPUT.path())) {
      return Optional.of(OUTPUT);
    }
    if (!Files.isDirectory(FOLDER)) {
      return Optional.empty();
    }
    Path folder = FOLDER.toRealPath();
    return AtomicFile.linkChain(file).stream()
        .filter(link -> folder.equals(link.getParent()))
        .findFirst()
        .map(link -> new Descriptor(String.valueOf(link.getFileName())));
  }

  Path path() {
    return FOLDER.resolve(number);
  }

  boolean isStandard() {
    return is(OUTPUT) || is(ERROR);
  }

  /** A record's own equals takes 20 ms to link, which every run would pay. */
  private boolean is(Descriptor other) {
    return number.equals(other.number);
  }

  /** The stream must stay open. */
  OutputStream standardStream() {
    return new FileOutputStream(is(OUTPUT) ? FileDescriptor.out : FileDescriptor.err);
  }

  /** The entry's own mode tells how it was opened. The JVM holds its jars open for reading. */
  boolean isWritable() throws IOException {
    return isStandard()
        || (Files.exists(path())
            && Files.getPosixFilePermissions(path(), LinkOption.NOFOLLOW_LINKS)
                .contains(PosixFilePermission.OWNER_WRITE));
  }
}
