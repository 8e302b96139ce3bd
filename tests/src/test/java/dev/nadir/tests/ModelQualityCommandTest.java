package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Classes, survival times, quantiles, folds and scores through the command, on synthetic rows. */
class ModelQualityCommandTest {
  private static final String FIT = "fit @data --features a,b ";
  private static final List<String> KINDS = List.of("<b>low", "=mid", "@top");

  @TempDir Path folder;
  private Scratch files;

  @BeforeEach
  void write() {
    files = new Scratch(folder);
    Random random = new Random(4);
    StringJoiner table = new StringJoiner("/"), sparse = new StringJoiner("/");
    table.add("a,b,level,other,kind,sold,days,died,t,w,month,week,site");
    for (int i = 0; i < 120; i++) {
      double a = random.nextGaussian(), b = random.nextGaussian(), t = random.nextDouble();
      double z = a - b / 2 + t + random.nextGaussian();
      int kind = (z > 0 ? 1 : 0) + (z > 1 ? 1 : 0), died = i % 4 > 0 ? 1 : 0;
      double days = Math.ceil(9 * Math.exp(-z));
      List<Object> cells =
          List.of(
              a,
              b,
              z,
              b + random.nextGaussian(),
              KINDS.get(kind),
              z > 0 ? "yes" : "no",
              days,
              died,
              t,
              1 + i % 3,
              i / 10,
              "week" + i / 10,
              "s" + i % 3);
      table.add(String.join(",", cells.stream().map(Object::toString).toList()));
      sparse.add(days + " 1:" + a + " 2:" + died + " 3:" + b + " 4:" + t);
    }
    files.write("data", table.toString());
    files.write("sparse", sparse.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      @data --features a,b --offset t | --target level --weights w | rmse
      @data --features a,b | --target level,other | rSquared
      @data --features a,b --loss logistic --offset t | --target sold --weights w | auc
      @data --features a,b --loss multinomial | --target kind --weights w | logLoss
      @data --features a,b --loss multinomial --outputs grouped | --target kind | accuracy
      @data --features a,b --loss poisson --offset t | --target days | devianceExplained
      @data --features a,b --loss gamma --offset t | --target days --weights w | devianceExplained
      @data --features a,b --loss quantile --quantile 0.8 --offset t | --target level | devianceExplained
      @data --features a,b --loss cox --offset t | --target days --event died --weights w | concordance
      @sparse --loss cox --offset x4 | --event x2 | concordance
      @sparse --target y,x3 | '' | rmse
      """)
  void aSavedModelScoresWhatItsFitDid(String fit, String outcome, String key) {
    JsonNode fitted =
        files
            .succeed("fit " + fit + " " + outcome + " --lambda 0.02 --json --save @model")
            .json()
            .get("training");
    JsonNode scored =
        files.succeed("score @model " + fit.split(" ", -1)[0] + " " + outcome + " --json").json();
    assertThat(scored.get("rows").asInt()).isEqualTo(120);
    assertThat(fitted.get(key).asDouble()).isPositive();
    fitted
        .fieldNames()
        .forEachRemaining(
            name ->
                assertThat(scored.at("/quality/" + name).asDouble())
                    .as(name)
                    .isCloseTo(fitted.get(name).asDouble(), within(1e-9)));
    JsonNode validated = files.succeed("fit " + fit + " " + outcome + " --json").json();
    assertThat(validated.get("heldOut").get(key).asDouble())
        .isCloseTo(
            fitted.get(key).asDouble(), within(0.15 * Math.max(1, fitted.get(key).asDouble())));
  }

  @Test
  void severalTargetsAreScoredByName() {
    files.succeed(FIT + "--target level,other --lambda 0.02 --save @model");
    assertThat(files.succeed("score @model @data --target other,level").out())
        .isEqualTo(files.succeed("score @model @data").out());
    assertThat(files.succeed("predict @model @data").out())
        .startsWith("prediction_level,prediction_other");
  }

  @Test
  void classesStayTextInPredictionsAndReports() throws IOException {
    Nadir fit =
        files.succeed(FIT + "--loss multinomial --target kind --save @model --report @page.html");
    assertThat(fit.out())
        .containsSubsequence("kind", "multinomial", "120", "held out", "accuracy", "AUC", "status");
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("&lt;b&gt;low", "accuracy")
        .doesNotContain("<b>low");
    List<String> lines = files.succeed("predict @model @data").out().lines().toList();
    assertThat(lines.get(0))
        .isEqualTo("probability_<b>low,probability_=mid,probability_@top,class");
    assertThat(lines)
        .hasSize(121)
        .anyMatch(line -> line.endsWith(",'@top"))
        .noneMatch(line -> line.endsWith(",@top"));
  }

  @Test
  void coxPredictsTheRelativeRisk() {
    JsonNode fit =
        files
            .succeed(FIT + "--loss cox --target days --event died --lambda 0 --json --save @model")
            .json();
    files.write("new", "a,b/0,0/1,0");
    assertThat(
            files
                .succeed("predict @model @new")
                .out()
                .lines()
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(
            new double[] {1, Math.exp(fit.at("/coefficients/a").asDouble())}, within(1e-12));
    assertThat(fit.at("/standardErrors/a").asDouble()).isBetween(0.05, 0.3);
  }

  @Test
  void classesMayDifferInCaseAlone() {
    files.write("genes", "x,type/1,AA/2,Aa/3,aa/2,AA/3,Aa/4,aa");
    Nadir fit = files.succeed("fit @genes --loss multinomial --lambda 0.01 --json --save @model");
    assertThat(fit.json().get("intercepts").fieldNames())
        .toIterable()
        .containsExactly("AA", "Aa", "aa");
    assertThat(fit.json().get("notes").toString()).contains("differ only in case");
    assertThat(files.succeed("score @model @genes --json").json().at("/quality/logLoss").asDouble())
        .isCloseTo(fit.json().at("/training/logLoss").asDouble(), within(1e-9));
  }

  private JsonNode validation(String flags) {
    return files.succeed(FIT + "--target level --json " + flags).json().get("crossValidation");
  }

  @Test
  void foldsComeFromAColumnOrFromTime() {
    assertThat(validation("--folds site").get("folds").asInt()).isEqualTo(3);
    assertThat(validation("--folds month --cv 4").get("folds").asInt()).isEqualTo(4);
    // In the alphabet, week10 would come before week2.
    assertThat(validation("--time-ordered --folds week --cv 3"))
        .isEqualTo(validation("--time-ordered --folds month --cv 3"))
        .isEqualTo(validation("--time-ordered --cv 3"))
        .isNotEqualTo(validation("--cv 3"));
  }

  @Test
  void theChoiceFollowsTheFlags() {
    JsonNode fit =
        files
            .succeed(FIT + "--target level --json --select 1se --metric mae --l1-ratio 1,0.2")
            .json();
    assertThat(fit.get("lambda"))
        .isEqualTo(fit.at("/crossValidation/oneStandardErrorLambda"))
        .isNotEqualTo(fit.at("/crossValidation/bestLambda"));
    assertThat(fit.at("/crossValidation/metric").asText()).isEqualTo("mae");
    assertThat(fit.at("/crossValidation/l1Ratios")).hasSize(2).contains(fit.get("l1Ratio"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--penalty-factors site=0", "--bounds site=0.5"})
  void aTextColumnsNameStandsForItsLevels(String flag) {
    JsonNode fit =
        files
            .succeed(
                "fit @data --features a,site --target level --lambda 99 --no-intercept --json "
                    + flag)
            .json();
    assertThat(fit.get("coefficients").fieldNames())
        .toIterable()
        .containsExactly("site=s0", "site=s1", "site=s2");
  }

  @Test
  void aTargetOfTwoValuesGetsAHint() {
    assertThat(files.succeed(FIT + "--target died").err()).contains("--loss logistic");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      fit @data --features a,b --target sold | --loss logistic
      fit @data --features a,b --target kind | --loss multinomial
      fit @data --features a,b --target kind --loss logistic | --loss multinomial
      fit @data --features a,b --target days --loss multinomial | class
      fit @data --features a,b --target days --loss cox | --event
      fit @data --features a,b --target days --loss cox --event w | event
      fit @censored --target days --loss cox --event died | needs events
      fit @data --features a,b --target level --loss quantile --quantile 1 | quantile
      fit @data --features a,b --target level --metric auc | no metric auc
      fit @data --features a,b --target level --select best | min or 1se
      fit @data --features a,b --target level --l1-ratio 1,0 --lambda 1 | cross-validation
      fit @data --features a,b --target level --time-ordered --folds site | cannot tell the order
      fit @data --features a,b --target level,t --offset t | the same column
      fit @sparse --target y,x3 --folds x3 | the same column
      """)
  void misuseIsRefusedWithItsCause(String line, String cause) {
    files.write("censored", "x,days,died/1,3,0/2,4,0/3,1,0/4,2,0/5,9,0/6,3,0");
    files.assertRefused(line, cause);
  }

  @Test
  void aRowWithoutAFinitePredictionIsNamed() {
    files.write("line", "x,y/1,0.1/2,0.7/3,1.1");
    files.succeed("curve @line --formula a*log(x) --start a=1 --save @model");
    files.write("line", "x,y/1,0.1/-2,0.7");
    files.assertRefused("score @model @line", "line 3");
  }
}
