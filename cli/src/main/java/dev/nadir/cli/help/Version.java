package dev.nadir.cli.help;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The versions of Nadir and of the JVM that runs it. */
public final class Version {
  private Version() {}

  /** Returns one line. The build writes the resource, since only a jar would have a manifest. */
  public static String describe() {
    try (InputStream resource =
        Objects.requireNonNull(Version.class.getResourceAsStream("version.txt"), "version.txt")) {
      String version = new String(resource.readAllBytes(), StandardCharsets.UTF_8).strip();
      return "nadir " + version + " (Java " + System.getProperty("java.version") + ")";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
