package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String LONG_NAME = "<i>" + "n".repeat(300) + "\"end";
  private static final int FIRST_COLOUR = 0xff0072b2, BAND_COLOUR = 0xfff5d0b3;

  @TempDir Path folder;
  private Path data;

  /** The first column matters most, but has the smaller coefficient. */
  @BeforeEach
  void writeData() throws IOException {
    StringBuilder csv = new StringBuilder("\"" + LONG_NAME.replace("\"", "\"\"") + "\",x,y\n");
    Random random = new Random(1);
    for (int i = 0; i < 40; i++) {
      int sign = i % 2 * 2 - 1, x = i / 2 % 2 * 2 - 1;
      csv.append(1000 * sign + "," + x + "," + (3 * sign + x + random.nextGaussian()) + "\n");
    }
    data = Files.writeString(folder.resolve("a&b.csv"), csv);
  }

  private String page(Object... arguments) throws IOException {
    Path page = folder.resolve("page.html");
    Nadir run =
        Nadir.run(Stream.concat(Stream.of(arguments), Stream.of("--report", page)).toArray());
    assertThat(run.exit()).as(run.err()).isZero();
    return Files.readString(page);
  }

  private static long pixels(String page, String title, int colour) throws IOException {
    int start = page.indexOf("base64,", page.indexOf("<h2>" + title)) + "base64,".length();
    byte[] png = Base64.getDecoder().decode(page.substring(start, page.indexOf('"', start)));
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    int width = image.getWidth();
    int[] all = image.getRGB(0, 0, width, image.getHeight(), null, 0, width);
    return Arrays.stream(all).filter(pixel -> pixel == colour).count();
  }

  @Test
  void aPathIsDrawnAndMarkedWhateverTheNames() throws IOException {
    String page = page("fit", data, "--cv=3", "--lambdas=2,0.6,0.3,0.01", "--select=1se");
    assertThat(page)
        .contains("a&amp;b.csv", "n&quot;end", "Non-zeros")
        .containsPattern("chosen \\(.*one standard error\\): lambda [\\d.]+, 2 non-zeros")
        .doesNotContain("<i>", "\"end");
    assertThat(pixels(page, "Coefficient path", FIRST_COLOUR)).isGreaterThan(1000);
  }

  @Test
  void coefficientsAreComparedInStandardDeviations() throws IOException {
    String page = page("fit", data, "--lambda=0");
    assertThat(page.substring(page.indexOf("Standardised coefficients"), page.indexOf("<table>")))
        .containsPattern("(?s)end</span>.*?<span>[23]\\.\\d+</span>.*>x</span>");
  }

  @Test
  void aCurveLeadsWithItsParametersAndHasABandOrAReason() throws IOException {
    String page = page("curve", data, "--formula=a+b*x", "--start=a=0,b=1");
    assertThat(page)
        .containsSubsequence("a&amp;b.csv", "y = a+b*x", "<th>parameter", "<dt>status", "<img");
    assertThat(pixels(page, "Data and fit", BAND_COLOUR)).isGreaterThan(10_000);
    assertThat(page("curve", data, "--formula=a+b*x", "--start=a=0,b=1", "--loss=absolute"))
        .contains("no confidence band, because this fit has no standard errors");
  }

  @Test
  void anOptimumNamesItsProblemAndChartsOnlyALongerRun() throws IOException {
    Path problem = Files.writeString(folder.resolve("problem.txt"), "maximize -x^2\nstart x=1");
    assertThat(page("minimize", "--file", problem))
        .contains("problem.txt", "<dt>maximize</dt><dd>-x^2</dd>")
        .doesNotContain("Convergence");
    assertThat(page("minimize", "100*(y-x^2)^2+(1-x)^2", "--start=x=-1.2,y=1"))
        .contains("Convergence");
  }

  @Test
  void aScoreNamesItsModelAndData() throws IOException {
    Path model = folder.resolve("model.json");
    assertThat(Nadir.run("fit", data, "--lambda=0", "--save", model).exit()).isZero();
    assertThat(page("score", model, data))
        .containsSubsequence("<dt>model", "<dt>data", "a&amp;b.csv");
  }
}
