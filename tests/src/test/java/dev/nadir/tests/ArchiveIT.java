package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command's archive, unpacked read-only into a path with spaces and run through links. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "bin/nadir needs a POSIX shell")
class ArchiveIT {
  private static final String NAME = "nadir-" + System.getProperty("nadir.version");
  private static final Path STEM = Environment.ROOT.resolve("cli/target/" + NAME);

  /** Stands in for the JVM where only the launcher's choices matter, since training is slow. */
  private static final String RECORDING_JAVA =
      """
      #!/bin/sh
      for word; do
        case $word in
          -XX:ArchiveClassesAtExit=*) echo >>"$HOME/trainings"; echo classes >"${word#*=}"; exit "${FAIL:-0}" ;;
          -XX:SharedArchiveFile=*) echo "${word#*=}" ;;
        esac
      done
      """;

  @TempDir static Path folder;
  private static Path install;
  private static List<String> contents;

  @TempDir Path home;

  @BeforeAll
  static void unpack() throws Exception {
    install = folder.resolve("my tools/" + NAME);
    Files.writeString(
        Files.createDirectories(folder.resolve("recording/bin")).resolve("java"), RECORDING_JAVA);
    shell(
        folder,
        """
        mkdir 'my tools' links
        tar -xzf "$STEM.tar.gz" -C 'my tools'
        chmod -R a-w "$INSTALL"
        chmod +x recording/bin/java
        ln -s "$INSTALL/bin" bin
        ln -s ../bin/nadir links/nadir
        """);
    contents = files(install);
  }

  /** Root may write anywhere, so the permissions alone would prove nothing. */
  @AfterAll
  static void nothingWasWrittenIntoTheInstall() throws Exception {
    shell(folder, "chmod -R u+w \"$INSTALL\"");
    assertThat(files(install)).isEqualTo(contents);
  }

  private static String shell(Path home, String script) throws Exception {
    Fork run =
        Fork.run(
            Map.of(
                "HOME", home.toString(),
                "STEM", STEM.toString(),
                "INSTALL", install.toString(),
                "RECORDING", folder.resolve("recording").toString(),
                "JAVA_HOME", System.getProperty("java.home"),
                "PATH", folder.resolve("links") + ":" + System.getenv("PATH")),
            List.of("sh", "-ec", "unset XDG_CACHE_HOME NADIR_JAVA_OPTIONS; cd; " + script));
    assertThat(run.exit()).as(run.output()).isZero();
    return run.output();
  }

  /** Returns the class-data archive that each run was given. */
  private List<String> recorded(String script) throws Exception {
    return shell(home, "JAVA_HOME=$RECORDING; " + script).lines().toList();
  }

  private static List<String> files(Path root) throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(Files::isRegularFile).map(f -> "" + root.relativize(f)).sorted().toList();
    }
  }

  @Test
  void bothArchivesHoldTheSameFiles() throws IOException {
    assertThat(contents)
        .contains("LICENSE", "bin/nadir", "bin/nadir.cmd", "lib/nadir.jar", "lib/launch.cmd");
    try (ZipFile zip = new ZipFile(STEM + ".zip")) {
      assertThat(zip.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
          .containsExactlyInAnyOrderElementsOf(contents.stream().map(f -> NAME + "/" + f).toList());
    }
  }

  @Test
  void theHelpsExampleRunsFromAPrivateClassDataArchive() throws Exception {
    String output =
        shell(
            home,
            """
            cd "$INSTALL"
            NADIR_JAVA_OPTIONS=-Xlog:class+load nadir fit examples/synthetic.csv >"$HOME/log"
            grep -e 'cli.Main source' -e converged "$HOME/log"
            """);
    assertThat(output).contains("converged", "dev.nadir.cli.Main source: shared objects file");
    Path cache = home.resolve(".cache/nadir");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(cache)))
        .isEqualTo("rwx------");
  }

  @Test
  void withoutAHomeArgumentsAndTheExitCodeStillPass() throws Exception {
    assertThat(shell(home, "unset HOME; nadir fit 'no such.csv' || echo exit $?"))
        .contains("no such.csv")
        .endsWith("exit 2\n")
        .hasLineCount(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "touch .cache",
        "HOME=$HOME/missing",
        "mkdir -p .cache/nadir; chmod 777 .cache/nadir",
        "export XDG_CACHE_HOME=$HOME/a:b"
      })
  void anUnusableCacheIsPassedOverInSilence(String setUp) throws Exception {
    assertThat(recorded(setUp + "; nadir")).isEmpty();
    assertThat(home.resolve("trainings")).doesNotExist();
  }

  @Test
  void firstRunsThatStartTogetherLeaveOneArchive() throws Exception {
    List<String> used =
        recorded("export XDG_CACHE_HOME=\"$HOME/my cache\"; nadir & nadir & nadir & wait");
    Path cache = home.resolve("my cache/nadir");
    assertThat(files(cache)).hasSize(1);
    assertThat(used).hasSize(3).containsOnly(cache.resolve(files(cache).get(0)).toString());
  }

  @Test
  void anUpgradeOrAMoveGetsANewArchiveAndOldOnesGo() throws Exception {
    List<String> used =
        recorded(
            """
            cp -R "$INSTALL" a; chmod -R u+w a; cp -R "$RECORDING" jdk; JAVA_HOME=$HOME/jdk
            a/bin/nadir; a/bin/nadir
            mv a b; b/bin/nadir
            touch -t 200101010000 jdk/bin/java; b/bin/nadir
            for second in 1 2 3 4; do touch -t 200101010000.0$second b/lib/nadir.jar; b/bin/nadir; done
            """);
    assertThat(used.get(0)).isEqualTo(used.get(1));
    assertThat(used.subList(1, used.size())).hasSize(7).doesNotHaveDuplicates();
    assertThat(home.resolve("trainings")).content().hasLineCount(7);
    assertThat(files(home.resolve(".cache/nadir"))).hasSize(6);
  }

  @Test
  void aFailedTrainingIsNeitherUsedNorRepeated() throws Exception {
    assertThat(recorded("export FAIL=1; nadir; nadir")).isEmpty();
    assertThat(home.resolve("trainings")).content().hasLineCount(1);
  }
}
