package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryGuideTest {
  @Test
  void theExamplesCompileAndRun(@TempDir Path folder) throws Exception {
    List<String> examples =
        Snippets.of("library.md", "java").stream().map(block -> "{" + block + "}").toList();
    assertThat(examples).isNotEmpty();
    String imports =
        Stream.of(
                "constrained",
                "firstorder",
                "formula",
                "function",
                "io",
                "kernel",
                "leastsquares",
                "metrics",
                "model",
                "secondorder",
                "solve",
                "sparse",
                "stochastic")
            .map(name -> "import dev.nadir." + name + ".*;")
            .collect(Collectors.joining());
    String code =
        imports
            + "import java.time.Duration; import java.util.*; public class Guide { public static void run(double[][] x, double[] y, double[] classes, java.nio.file.Path file) {"
            + String.join("", examples)
            + "}}";
    Random random = new Random(1);
    double[][] x =
        Stream.generate(() -> random.doubles(5).toArray()).limit(60).toArray(double[][]::new);
    Path houses =
        Files.writeString(
            folder.resolve("houses.csv"),
            "id,area,district,price\n1,50,north,200\n2,80,south,290\n3,,north,250\n4,65,north,260\n5,40,south,150\n");
    try (URLClassLoader loader = Snippets.compile(folder, "Guide", code)) {
      loader
          .loadClass("Guide")
          .getMethod("run", double[][].class, double[].class, double[].class, Path.class)
          .invoke(
              null,
              x,
              random.doubles(60).toArray(),
              random.ints(60, 0, 2).asDoubleStream().toArray(),
              houses);
    }
  }
}
