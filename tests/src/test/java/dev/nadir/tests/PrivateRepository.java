package dev.nadir.tests;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * A local Maven repository with this build's artifacts installed, so that an earlier install cannot
 * be tested by mistake. Everything else is linked to the user's repository, to spare downloads.
 */
record PrivateRepository(Path path) implements AutoCloseable {

  static PrivateRepository create(Path repository, String version) throws IOException {
    Path users = Path.of(System.getProperty("outer.repository"));
    try (DirectoryStream<Path> groups = Files.newDirectoryStream(users)) {
      Files.createDirectory(repository);
      for (Path group : groups) {
        if (!group.endsWith("dev")) {
          Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
        }
      }
    }
    for (String module : List.of("parent", "bom", "core", "io", "simd", "opencl")) {
      Path source = module.equals("parent") ? Environment.ROOT : Environment.ROOT.resolve(module);
      Path place =
          Files.createDirectories(repository.resolve("dev/nadir/nadir-" + module + "/" + version));
      String stem = "nadir-" + module + "-" + version;
      Files.copy(source.resolve("pom.xml"), place.resolve(stem + ".pom"));
      if (Files.isDirectory(source.resolve("src"))) {
        Files.copy(source.resolve("target/" + stem + ".jar"), place.resolve(stem + ".jar"));
      }
    }
    return new PrivateRepository(repository);
  }

  /** Removes the links, so that nothing that clears the folder can follow them. */
  @Override
  public void close() throws IOException {
    try (DirectoryStream<Path> links = Files.newDirectoryStream(path, Files::isSymbolicLink)) {
      for (Path link : links) {
        Files.delete(link);
      }
    }
  }
}
