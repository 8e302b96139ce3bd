package dev.nadir.tests;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Builds the application in tests/embedding against this build's jars, and runs it as documented.
 */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the private repository needs symbolic links")
class EmbeddingIT {
  private static final String VERSION = System.getProperty("nadir.version");
  private static final String VECTOR_API = "--add-modules=jdk.incubator.vector";

  @TempDir static Path folder;

  enum Packaging {
    CLASS_PATH,
    MODULE_PATH,
    SHADED
  }

  @BeforeAll
  static void buildApplications() throws Exception {
    try (PrivateRepository repository =
        PrivateRepository.create(folder.resolve("repository"), VERSION)) {
      build("core", repository.path(), "-P!all", "main");
      build("all", repository.path(), "-Pall", "main", "files");
    }
  }

  /** Builds from source trees, each laid over the one before. */
  private static void build(String name, Path repository, String profile, String... trees)
      throws Exception {
    Path source = Environment.ROOT.resolve("tests/embedding");
    Path project = folder.resolve(name);
    Files.copy(source.resolve("pom.xml"), Files.createDirectory(project).resolve("pom.xml"));
    Path sources = project.resolve("src/main/java");
    Files.createDirectories(sources.resolve("example"));
    for (String tree : trees) {
      Path from = source.resolve("src/" + tree + "/java");
      try (Stream<Path> files = Files.walk(from)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Files.copy(file, sources.resolve(from.relativize(file)), REPLACE_EXISTING);
        }
      }
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("outer.home"), "bin", "mvn").toString());
    command.addAll(List.of("-B", "-q", profile, "-f", project.resolve("pom.xml").toString()));
    command.add("-Dmaven.repo.local=" + repository);
    if (Files.exists(Path.of(System.getProperty("outer.settings")))) {
      command.addAll(List.of("-s", System.getProperty("outer.settings")));
    }
    if (Boolean.getBoolean("outer.offline")) {
      command.add("-o");
    }
    command.addAll(
        List.of("compiler:compile", "jar:jar", "dependency:copy-dependencies", "shade:shade"));
    String options = System.getenv().getOrDefault("MAVEN_OPTS", "") + " -XX:TieredStopAtLevel=1";
    Fork maven = Fork.run(Map.of("MAVEN_OPTS", options), command);
    assertThat(maven.exit()).as(maven.output()).isZero();
    String core = "nadir-core-" + VERSION + ".jar";
    assertThat(project.resolve("target/dependency/" + core))
        .hasSameBinaryContentAs(Environment.ROOT.resolve("core/target/" + core));
  }

  private static List<String> launch(String name, Packaging packaging) {
    return launch(name, packaging, "example.Application");
  }

  private static List<String> launch(String name, Packaging packaging, String main) {
    Path target = folder.resolve(name).resolve("target");
    String jars =
        target.resolve("application-1.jar") + File.pathSeparator + target.resolve("dependency");
    String shaded = target.resolve("shaded.jar").toString();
    return switch (packaging) {
      case CLASS_PATH -> List.of("-cp", jars + "/*", main);
      case MODULE_PATH -> List.of("-p", jars, "-m", "example/" + main);
      case SHADED ->
          main.equals("example.Application")
              ? List.of("-jar", shaded)
              : List.of("-cp", shaded, main);
    };
  }

  /** The flags that docs/embedding.md gives. */
  private static List<String> flags(Packaging packaging) {
    return switch (packaging) {
      case CLASS_PATH -> List.of(VECTOR_API, "--enable-native-access=ALL-UNNAMED");
      case MODULE_PATH -> List.of(VECTOR_API, "--enable-native-access=jocl,org.lwjgl");
      case SHADED -> List.of();
    };
  }

  static Stream<Arguments> launches() {
    return Stream.of(Jvm.values())
        .flatMap(
            jvm -> Stream.of(Packaging.values()).map(packaging -> Arguments.of(jvm, packaging)));
  }

  private static List<String> run(
      Jvm jvm, List<String> flags, List<String> launch, String... backends) throws Exception {
    List<String> words = new ArrayList<>(flags);
    words.addAll(launch);
    words.add(folder.resolve("model.json").toString());
    Fork run = jvm.run(words, (Object[]) backends);
    assertThat(run.exit()).as(run.output()).isZero();
    // The JVM always answers --add-modules of an incubator module with this line.
    return run.output()
        .lines()
        .filter(line -> !line.equals("WARNING: Using incubator modules: jdk.incubator.vector"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("launches")
  void coreAloneWorks(Jvm jvm, Packaging packaging) throws Exception {
    assertThat(run(jvm, List.of(), launch("core", packaging), "auto", "simd", "opencl"))
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("scalar predicts 17.000"),
            line -> assertThat(line).startsWith("simd is refused"),
            line -> assertThat(line).startsWith("opencl is refused"));
  }

  @ParameterizedTest
  @MethodSource("launches")
  void simdIsFound(Jvm jvm, Packaging packaging) throws Exception {
    List<String> flags = new ArrayList<>(flags(packaging));
    flags.add("-Dnadir.simd.pinned=true"); // So loops are linked and primed, or the fit is refused.
    assertThat(run(jvm, flags, launch("all", packaging), "simd"))
        .containsExactly("simd predicts 17.000");
  }

  @ParameterizedTest
  @MethodSource("launches")
  void openClIsFound(Jvm jvm, Packaging packaging) throws Exception {
    Environment.open("opencl").close();
    assertThat(run(jvm, flags(packaging), launch("all", packaging), "opencl"))
        .containsExactly("opencl predicts 17.000");
  }

  @ParameterizedTest
  @EnumSource
  void ioReadsATable(Packaging packaging) throws Exception {
    Path table = Files.writeString(folder.resolve("table.csv"), "y,x\n2,1\n4,2\n6,3\n8,4\n");
    Fork run = Jvm.CURRENT.run(launch("all", packaging, "example.FileApplication"), table);
    assertThat(run).isEqualTo(new Fork(0, "[x] predicts 17.000\n"));
  }

  @ParameterizedTest
  @EnumSource(names = {"CLASS_PATH", "MODULE_PATH"})
  void withoutItsFlagSimdNamesIt(Packaging packaging) throws Exception {
    assertThat(run(Jvm.CURRENT, List.of(), launch("all", packaging), "auto", "simd"))
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("scalar predicts 17.000"),
            line -> assertThat(line).contains("--add-modules jdk.incubator.vector"));
  }

  @ParameterizedTest
  @CsvSource({
    "core, dev/nadir/model/Lasso",
    "io, dev/nadir/io/DataFile",
    "simd, module-info",
    "opencl, module-info"
  })
  void aLibraryHasSourcesAndJavadoc(String module, String source) throws IOException {
    String stem =
        Environment.ROOT.resolve(module + "/target/nadir-" + module + "-" + VERSION).toString();
    try (ZipFile sources = new ZipFile(stem + "-sources.jar");
        ZipFile javadoc = new ZipFile(stem + "-javadoc.jar")) {
      assertThat(sources.getEntry(source + ".java")).isNotNull();
      assertThat(javadoc.getEntry("dev.nadir." + module + "/module-summary.html")).isNotNull();
    }
  }
}
