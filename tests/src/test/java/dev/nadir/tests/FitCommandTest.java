package dev.nadir.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.nadir.model.Glm;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
  /** y = 1 + 2·x1 − x2/2 exactly. */
  private static final String CSV = "x1,x2,y\n1,0,3\n2,1,4.5\n0,4,-1\n3,2,6\n";

  private static final String LIBSVM = "3 1:1\n4.5 1:2 2:1\n-1 2:4\n6 1:3 2:2\n";

  @TempDir Path folder;

  private Path file(String name, byte[] content) throws IOException {
    return Files.write(folder.resolve(name), content);
  }

  private static Nadir fit(Object... arguments) {
    return Nadir.run(Stream.concat(Stream.of("fit"), Arrays.stream(arguments)).toArray());
  }

  private static void assertExactFit(Nadir run) {
    assertThat(run.exit()).as(run.err()).isZero();
    JsonNode json = run.json();
    assertThat(json.get("gap").isNull()).isTrue();
    assertThat(json.get("intercept").asDouble()).isCloseTo(1, within(1e-9));
    assertThat(json.at("/coefficients/x1").asDouble()).isCloseTo(2, within(1e-9));
    assertThat(json.at("/coefficients/x2").asDouble()).isCloseTo(-0.5, within(1e-9));
  }

  private static byte[] npy(String type, boolean columnOrder, String shape, double... values) {
    String header =
        "{'descr': '"
            + type
            + "', 'fortran_order': "
            + (columnOrder ? "True" : "False")
            + ", 'shape': "
            + shape
            + ", }\n";
    ByteBuffer bytes =
        ByteBuffer.allocate(10 + header.length() + values.length * (type.charAt(2) - '0'))
            .order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("\u0093NUMPY\u0001\u0000".getBytes(ISO_8859_1))
        .putShort((short) header.length())
        .put(header.getBytes(ISO_8859_1));
    bytes.order(type.charAt(0) == '>' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (double value : values) {
      switch (type.substring(1)) {
        case "f8" -> bytes.putDouble(value);
        case "f4" -> bytes.putFloat((float) value);
        default -> bytes.putInt((int) value);
      }
    }
    return bytes.array();
  }

  @Test
  void textFilesAsPeopleSaveThemGiveOneAnswer() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(CSV.getBytes(UTF_8));
    }
    assertExactFit(fit(file("zipped", zipped.toByteArray()), "--lambda", 0, "--json"));
    assertExactFit(
        fit(file("wide", CSV.getBytes(UTF_16)), "--target", "Y", "--lambda", 0, "--json"));
    for (String text :
        List.of(
            CSV,
            "\ufeff" + CSV,
            CSV.replace("\n", "\r\n\r\n"),
            CSV.replace(',', '\t'),
            CSV.replace(",", " , "),
            CSV.replace(',', ';').replace('.', ','),
            "A title\n" + CSV,
            CSV.substring(8),
            "," + CSV.strip().replace("\n", "\n7,"),
            "x1,x2,y\n1,0,3\n2,1,4.5\n0,4,-1\n\"1,000\",2,\"2,000.0\"\n",
            LIBSVM,
            "# comment\n" + LIBSVM.replace("3 1:1", "3 qid:1 1:1 # first"),
            LIBSVM.replace(" 1:", " 0:").replace(" 2:", " 1:"))) {
      assertExactFit(fit(file("data", text.getBytes(UTF_8)), "--lambda", 0, "--json"));
    }
  }

  @Test
  void arraysOfEitherOrderAndAnyTypeGiveThatAnswer() throws IOException {
    Path labels = file("y.npy", npy("<f8", false, "(4,)", 3, 4.5, -1, 6));
    for (byte[] array :
        List.of(
            npy("<f8", false, "(4, 2)", 1, 0, 2, 1, 0, 4, 3, 2),
            npy(">f4", true, "(4, 2)", 1, 2, 0, 3, 0, 1, 4, 2),
            npy("<i4", true, "(4, 2)", 1, 2, 0, 3, 0, 1, 4, 2))) {
      assertExactFit(fit(file("x.npy", array), "--labels", labels, "--lambda", 0, "--json"));
    }
    assertThat(fit(file("x.npy", npy("<f8", false, "(2, 1)", 1, 2)), "--labels", labels).err())
        .contains("4 values", "2 rows");
    assertThat(
            fit(file("x.npy", npy("<f8", false, "(2, 1)", 1, Double.NaN)), "--labels", labels)
                .err())
        .contains("row 2, column 1: NaN is not");
    assertThat(fit(file("x.npy", npy("<f8", false, "(9999999999, 999)")), "--labels", labels).err())
        .contains("9999999999 x 999", "MB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,y/1,2/NaN,3 | --lambda=1 | data, line 3, column 1 ('a'): the value is missing ('NaN')",
        "a,y/1,2/3,1e999 | --lambda=1 | line 3, column 2",
        "a,y/1,2/3d,1 | --lambda=1 | '3d' is not a finite number",
        "a,y/1,2/,1 | --lambda=1 | line 3, column 1 ('a'): the value is missing",
        "a,y/1,2/3,4/5 | --lambda=1 | line 4, column 2 ('y'): the row has 1 cells",
        "a;y/1,234;2/3;4 | --lambda=1 | --decimal",
        "a,a,y/1,2,3 | --lambda=1 | two columns are named 'a'",
        "a,y | --lambda=1 | no rows",
        "a,y/1,2 | --target=z | --target 'z' does not name one column",
        "a,w,y/1,-1,2 | --weights=w | line 2, column 2 ('w'): a weight must not be negative",
        "a,y/1,1/2,1 | --loss=logistic | single class",
        "a,y/1,0/2,1/3,2 | --loss=logistic | line 4, column 2 ('y'): logistic loss takes two classes",
        "1 1:1/1 3:1 2:1 | --lambda=1 | line 2, column 7: indices must increase",
        "1 1:1/1 2:inf | --lambda=1 | line 2, column 3",
        "1 99999999999:1 | --lambda=1 | index 99999999999",
        "a,y/1,2/2,3 | --cv=5 | needs 5 rows",
        "a,y/1,2 | --lambda=-1 | --lambda must",
        "a,y/1,2 | --lambda=many | --lambda",
        "a,y/1,2 | --tol=NaN | --tol must",
        "a,y/1,2 | --l1-ratio=2 | --l1-ratio must",
        "a,y/1,2 | --threads=0 | --threads must",
        "a,y/1,2 | --solver=magic | --solver must",
        "a,y/1,2 | --backend=abacus | no backend 'abacus'",
        "a,y/1,2 | --penalty-factors=b=1 | no feature is named 'b'",
        "a,y/1,2 | --loss=tweedie | --loss must be one of squared, logistic",
        "a,y/1,2/2,-1 | --loss=poisson | data, line 3, column 2 ('y'): for --loss poisson the target must be at least 0, but is -1",
        "a,y/1,2/2,0 | --loss=Gamma | line 3, column 2 ('y'): for --loss gamma the target must be positive",
        "1 1:1/-2 1:2 | --loss=poisson | data, line 2, column 1: for --loss poisson",
        "a,t,y/1,0,2/2,,1 | --offset=t | line 3, column 2 ('t'): the value is missing",
        "a,t,y/1,0,2/2,-inf,1 | --offset=t | line 3, column 2 ('t'): '-inf' is not a finite number",
        "a,y/1,2 | --offset=t | --offset 't' does not name one column",
        "1 1:1/2 2:1 | --offset=x3 | --offset 'x3' does not name one column",
        "a,y/1,2 | --bounds=2<=a<=1 | --bounds leave no coefficient for 'a'",
        "a,y/1,2 | --bounds=b>=0 | --bounds: no feature is named 'b'",
        "a,b,y/1,2,3 | --bounds=a<=b | --bounds 'a<=b' must compare one feature with a number",
        "a,y/1,2 | --bounds=a^2<=1 | must compare one feature with a number",
        "a=2,y/1,2 | --bounds=0<=a=2 | put the feature 'a=2' between backticks",
        "a,y/1,2 | --lambdas=1,-1 | --lambdas must",
        "a,y/1,2 | --lambdas=, | the number of --lambdas"
      })
  void badInputGetsOneLineThatNamesTheCause(String lines, String flag, String message)
      throws IOException {
    Nadir run = fit(file("data", lines.replace('/', '\n').getBytes(UTF_8)), flag);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message).hasLineCount(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--lambdas 1 --lambda 1 | --lambdas lists every lambda",
        "--lambdas 1 --path 3 | --lambdas lists every lambda",
        "--lambdas 1 --lambda-min-ratio 0.1 | --lambdas lists every lambda",
        "--lambdas 1 --max-features 1 | cannot be combined with --lambdas",
        "--bounds x1<=-1 --positive | for 'x1': it must be at most -1.0, but --positive",
        "--bounds x1<=1 --bounds x1=2 | --bounds leave no coefficient for 'x1'",
        "--offset y --target y | --offset and --target name the same column",
        "--offset x1 --features x1,x2 | cannot also be a feature",
        "--offset x1 --bounds x1>=0 | no feature is named 'x1'",
        "--loss poisson --huber-width 2 | --huber-width needs --loss huber",
        "--huber-width auto | --huber-width needs --loss huber",
        "--loss huber --huber-width wide | must be a number or auto, but is 'wide'",
        "--loss gamma --basis-pursuit | takes no --loss"
      })
  void flagsThatContradictAreRefused(String flags, String message) throws IOException {
    file("data", CSV.getBytes(UTF_8));
    new Scratch(folder).assertRefused("fit @data " + flags, message);
  }

  @Test
  void theHuberWidthIsReportedAndMayComeFromTheData() throws IOException {
    // The feature is constant, so the residuals are the deviations from the median, 5000.
    Path data = file("data", "x,y\n1,1000\n1,3000\n1,5000\n1,7000\n1,7000\n".getBytes(UTF_8));
    Nadir plain = fit(data, "--loss", "huber", "--lambda", "1", "--json");
    assertThat(plain.json().get("huberWidth").asDouble()).isEqualTo(1);
    assertThat(plain.out() + plain.err()).contains("--huber-width auto");
    Nadir auto = fit(data, "--loss", "huber", "--huber-width", "auto", "--lambda", "1", "--json");
    assertThat(auto.json().get("huberWidth").asDouble())
        .isCloseTo(1.345 * 2000 / 0.67449, within(0.01));
    assertThat(auto.out() + auto.err()).doesNotContain("--huber-width auto");
    assertThat(fit(data, "--loss", "huber", "--lambda", "1").out()).contains("huberWidth");
    assertThat(fit(data, "--lambda", "1", "--json").json().has("huberWidth")).isFalse();
    new Scratch(folder)
        .assertRefused(
            "curve @data --formula a*x --start a=1 --loss huber --huber-width auto",
            "only fit takes auto");
  }

  @Test
  void aTargetOutOfRangeIsPlacedInLabelsAndArrays() throws IOException {
    file("x.npy", npy("<f8", false, "(2, 2)", 1, 2, 3, -4));
    file("y.npy", npy("<f8", false, "(2,)", 1, -1));
    Scratch files = new Scratch(folder);
    files.write("y.txt", "1//-1");
    String fit = "fit @x.npy --loss poisson ";
    files.assertRefused(fit + "--labels @y.txt", "y.txt, line 3, column 1: for --loss poisson");
    files.assertRefused(fit + "--labels @y.npy", "y.npy, row 2, column 1: for --loss poisson");
    files.assertRefused(fit + "--target x2", "row 2, column 2: for --loss poisson");
  }

  @Test
  void everyRegisteredLossIsListedAndTakesAnOffset() {
    Scratch files = new Scratch(folder);
    for (String loss : Glm.losses()) {
      assertThat(fit("--help").out()).contains(loss);
      // An offset of a/2 + 3 takes that much from the slope and the intercept.
      files.write("data", "a,paid,t/1,1,3.5/2,2,4/3,1,4.5/4,1,5/6,2,6/7,2,6.5/9,2,7.5/5,,1/5,1,");
      String fit = "fit @data --lambda 0 --tol 1e-10 --json --missing drop --loss " + loss;
      JsonNode moved = files.succeed(fit + " --offset t").json();
      files.write("data", "a,paid/1,1/2,2/3,1/4,1/6,2/7,2/9,2");
      JsonNode plain = files.succeed(fit).json();

      assertThat(moved.get("rows").asInt()).isEqualTo(7);
      assertThat(moved.get("target").asText()).isEqualTo("paid");
      assertThat(moved.get("loss").asText()).isEqualTo(loss);
      assertThat(moved.get("coefficients").fieldNames()).toIterable().containsExactly("a");
      assertThat(moved.at("/coefficients/a").asDouble())
          .as(loss)
          .isCloseTo(plain.at("/coefficients/a").asDouble() - 0.5, within(1e-6));
      assertThat(moved.get("intercept").asDouble())
          .as(loss)
          .isCloseTo(plain.get("intercept").asDouble() - 3, within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a | -1 <= a <= 1 | 1",
        "a | 3 <= a | 3",
        "a | 5 >= a >= 4, a >= -1 | 4",
        "a | a = -1/4 | -0.25",
        "a | a <= 7 | 2",
        "Sepal.Length | Sepal.Length <= 1 | 1",
        "area (m²) | `area (m²)` <= 1 | 1",
        "age>=65 | `age>=65` <= 1 | 1",
        "2020 | `2020` <= 1 | 1",
        "pi | `pi` <= 1 | 1",
        "`it`s $1` | ```it``s $1``` <= 1 | 1"
      })
  void boundsHoldTheSlopeOfAnyName(String name, String bounds, double slope) throws IOException {
    // y = 2·x, and x has mean 20.
    Path data = file("data", (name + ",y\n10,20\n20,40\n30,60\n").getBytes(UTF_8));
    Nadir run = fit(data, "--header", "--bounds", bounds, "--lambda", 0, "--json");
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.json().get("coefficients").get(name).asDouble()).isCloseTo(slope, within(1e-9));
    assertThat(run.json().get("intercept").asDouble()).isCloseTo(40 - 20 * slope, within(1e-7));
  }

  @Test
  void aTextColumnStandsForItsLevels() {
    Scratch files = new Scratch(folder);
    files.write("data", "c=d,y/red,5/red,7/blue,-3/blue,-5");
    String fit = "fit @data --no-intercept --json ";
    Map.of(
            "--lambda 0 --bounds -2<=`c=d`<=3", new double[] {3, -2},
            "--lambda 0 --bounds `c=d`<=3 --bounds `c=d=red`<=1", new double[] {1, -4},
            "--lambda 99 --penalty-factors c=d=0", new double[] {6, -4},
            "--lambda 99 --penalty-factors c=d=0,c=d=red=1", new double[] {0, -4})
        .forEach(
            (flags, expected) -> {
              JsonNode found = files.succeed(fit + flags).json().get("coefficients");
              assertThat(
                      new double[] {
                        found.path("c=d=red").asDouble(), found.path("c=d=blue").asDouble()
                      })
                  .as(flags)
                  .containsExactly(expected, within(1e-6));
            });
  }

  @Test
  void givenLambdasAreTheOnlyOnesFitted() {
    Scratch files = new Scratch(folder);
    // With a of mean 0 and variance 1, the slope is 2 − lambda.
    files.write("data", "a,y/-1,-2/1,2/-1,-2/1,2/-1,-2/1,2");
    for (String flags : List.of("", " --cv 3")) {
      JsonNode json = files.succeed("fit @data --json --lambdas 0.1,1,0.5" + flags).json();
      assertThat(json.get("path").findValuesAsText("lambda")).containsExactly("1.0", "0.5", "0.1");
      assertThat(
              json.get("path").findValues("a").stream().mapToDouble(JsonNode::asDouble).toArray())
          .containsExactly(new double[] {1, 1.5, 1.9}, within(1e-9));
      assertThat(json.get("lambda").asDouble()).isEqualTo(0.1);
      assertThat(json.at("/crossValidation/losses")).hasSize(flags.isEmpty() ? 0 : 3);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, the classes are separable",
    "poisson, 'single out rows whose targets are all 0,'"
  })
  void aFitWithoutAMinimumSaysWhy(String loss, String cause) {
    Scratch files = new Scratch(folder);
    files.write("data", "a,y/1,0/1,0/0,3/0,3");
    Nadir run = files.run("fit @data --lambda 0 --json --loss " + loss);
    assertThat(run.exit()).isOne();
    assertThat(run.json().get("status").asText()).isEqualTo("unbounded");
    assertThat(run.err()).contains(cause);
  }

  @Test
  void damagedFilesAreFittedOrRefusedButNeverCrash() throws IOException {
    Random random = new Random(1);
    Path labels = file("y", "1\n2\n".getBytes(UTF_8));
    byte[] marks = "\",;:\n\t -e.0919#".getBytes(UTF_8);
    for (byte[] original :
        List.of(CSV.getBytes(UTF_8), LIBSVM.getBytes(UTF_8), npy("<f8", false, "(2, 1)", 1, 2))) {
      for (int trial = 0; trial < 120; trial++) {
        byte[] damaged = Arrays.copyOf(original, original.length - random.nextInt(3));
        for (int hit = 0; hit < 2; hit++) {
          damaged[random.nextInt(damaged.length)] =
              random.nextBoolean() ? marks[random.nextInt(marks.length)] : (byte) random.nextInt();
        }
        Path data = file("data", damaged);
        Nadir run =
            original[0] < 0
                ? fit(data, "--labels", labels, "--lambda", 0.1)
                : fit(data, "--lambda", 0.1);
        assertThat(run.exit() == 2 ? run.err() : run.out())
            .startsWith(run.exit() == 2 ? "nadir: " : "target");
      }
    }
  }

  @Test
  void aSpentBudgetStillPrintsAndExitsWithOne() {
    Nadir run =
        fit(
            Environment.ROOT.resolve("examples/synthetic.csv"),
            "--lambda",
            0.01,
            "--solver",
            "fista",
            "--max-iterations",
            2,
            "--repeat",
            2,
            "--json");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.json().get("status").asText()).isEqualTo("iteration-limit");
    assertThat(run.json().get("coefficients")).isNotEmpty();
    assertThat(run.json().at("/seconds/solve")).hasSize(2);
  }

  @Test
  void crossValidationThatRunsOutOfTimeChoosesNothing() throws IOException {
    Path data = file("late.csv", CSV.getBytes(UTF_8));
    JsonNode json = fit(data, "--cv", 2, "--time-limit", 1e-9, "--json").json();
    assertThat(json.get("status").asText()).isEqualTo("time-limit");
    assertThat(json.at("/crossValidation/bestLambda").isNull()).isTrue();
    assertThat(json.at("/crossValidation/oneStandardErrorLambda").isNull()).isTrue();
    Nadir text = fit(data, "--cv", 2, "--time-limit", 1e-9, "--report", folder.resolve("r.html"));
    assertThat(text.exit()).isOne();
    assertThat(text.out()).doesNotContain("chosen by");
    assertThat(text.err()).contains("stopped before it chose a lambda");
  }

  @Test
  void crossValidationIsTheDefaultAndWordsAreClasses() {
    Nadir run =
        fit(
            Environment.ROOT.resolve("examples/synthetic-classes.csv"),
            "--loss",
            "logistic",
            "--json");
    assertThat(run.exit()).isZero();
    assertThat(run.err()).contains("probability of 'yes'");
    assertThat(run.json().at("/coefficients/x1").asDouble()).isPositive();
    assertThat(run.json().get("path")).hasSize(100);
    assertThat(run.json().get("lambda")).isEqualTo(run.json().at("/crossValidation/bestLambda"));
  }

  @Test
  void aReportHasChartsAndKeepsNamesAsText() throws IOException {
    Path report = folder.resolve("report.html");
    Nadir run =
        fit(
            file("data", CSV.replace("x1", "<script>").getBytes(UTF_8)),
            "--cv",
            2,
            "--path",
            5,
            "--report",
            report);
    assertThat(run.exit()).isZero();
    assertThat(Files.readString(report))
        .contains("<h1>nadir fit</h1>", "&lt;script&gt;", "Coefficient path", "data:image/png")
        .doesNotContain("<script>");
  }
}
