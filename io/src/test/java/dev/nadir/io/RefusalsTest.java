package dev.nadir.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A refusal names the true cause, and its remedy settles it. */
class RefusalsTest {
  @TempDir Path folder;

  private static DataException refusal(DataFile file) {
    DataException refusal = catchThrowableOfType(DataException.class, file::read);
    assertThat(refusal).isNotNull();
    return refusal;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      quoteCharacter = '`',
      textBlock =
          """
          `n\tx\ty~"big\t1\t5~tv\t3\t3~tv 32"\t2\t6~tv\t4\t4` ^ swallows the rows ^ quotes=false
          `n,x,y~"a,1,5~b" c,2,6~d,3,3~d,4,4` ^ check its quotes ^ quotes=false
          `x,y~1,5~2,6~Source: the lab` ^ the row has 1 cells ^ skip_lines=4
          `x y~1 5~2~3 6~4 4` ^ the row has 1 cells ^ skip_lines=3
          `level~1 101.5~2 102.5` ^ one number or several ^ separator=tab
          `town,2019~p,1~q,2~p,3` ^ header of years ^ header=true
          `400,410,420,430,440~1,5,2,6,3~2,2,7,1,9` ^ may be names ^ header=true
          `x,y~"1,234",1~5,2` ^ how to read '1,234' ^ decimal=point
          `x;y~1.234;1~5;2` ^ how to read '1.234' ^ decimal=comma
          `d,y~01/02/2024,1~01/03/2024,2` ^ order of day and month ^ dates=mdy
          `d,y~5 janvier 2024,1~5 janvier 2024,2` ^ dates that cannot be read ^ ignore=d
          `d,y~Jan 5,1~5-Feb,2~15.1.24,3~2024M01,4~2024-Jan-05,5` ^ dates that cannot be read ^ ignore=d
          `d,y~24-01-15,1~24-01-16,2` ^ order of day and month ^ dates=dmy
          `Levels at the pier~1 101.5~2 102.5` ^ 4 words for 2 columns ^ skip_lines=1
          `x,y~1,5~2,6~Source: a~Note: b` ^ skipLines(4).skipLines(5) ^ skip_lines=5
          `x,z,y~<0.1,<0.1,1~1,3,1~2,5,0` ^ is not a finite number ^ na=<0.1
          `g,x,y~a,30,3~b,40,4~a,35,5~Total,34,99~Source: x,,` ^ is called a total ^ skip_lines=5
          `n,y~p,1~p,3~Total,4~Total,9~p,2~Total,7` ^ is called a total ^ keep_totals=true
          `n,x,y~Bob,tbc,tbc~Al,1,2~Al,2,3` ^ is not a finite number ^ na=tbc
          `d,y~Jan-24,1~Feb-24,2~Jan-24,3` ^ dates that cannot be read ^ ignore=d
          `d,y~2024-01-05,1~2024-02-30,2` ^ a date that cannot be read ^ na=2024-02-30 missing=drop
          `d,y~2024-01-05,1~45296,2` ^ which are dates ^ ignore=d
          `x,y~20%,1~30,2` ^ which are in % ^ ignore=x
          `x,y~0.3,1~20%,2` ^ which are bare numbers ^ ignore=x
          `x,y~$5,1~€5,2` ^ which are in $ ^ ignore=x
          `x,y~1,1~#DIV/0!,2~3,3` ^ is not a finite number ^ na=#DIV/0! missing=drop
          `x,y~abc,1~2,2~3,3` ^ is not a finite number ^ na=abc missing=drop
          `x,y~1,1~2,tbd~3,3` ^ is not a finite number ^ na=tbd missing=drop
          `x,y~1,a~2,b~3,a` ^ for two classes ^ loss=logistic
          `x,y~1,a~2,b~3,c` ^ for classes ^ loss=multinomial
          `c,y~EU,1~NA,2~EU,3` ^ keep it with categorical("c") ^ missing=drop
          `a,b,y~1,,1~,2,2~3,3,3` ^ one of 2 in 'a', 'b' ^ missing=mean
          `a,b,y~1,,1~2,,2` ^ 'b' has no value ^ ignore=b
          `n,x,y~a,1,5~a,3,6~a,4,4~Total,99,99` ^ is called a total ^ skip_lines=5
          `n,x,y~Total,8,15~a,1,5~a,3,6~a,4,4` ^ is called a total ^ skip_lines=2
          `x,y~10,5~30,6~20,4~15,8~75,23` ^ holds the totals ^ skip_lines=6
          `y~10~30~20~15.5~75.5` ^ holds the totals ^ skip_lines=6
          `n,x,y~a,1,5~a,3,6~a,5,4~Average,3,5` ^ holds the means ^ skip_lines=5
          """)
  void theRemedySettlesTheProblem(String lines, String cause, String remedy) {
    DataFile file = TextFiles.write(folder, lines, null);
    DataException refusal = refusal(file);
    assertThat(refusal).hasMessageContaining(cause);
    assertThat(refusal.remedy()).containsAll(TextFiles.settings(remedy));

    assertThat(file.with(refusal.remedy()).read().target()).isNotEmpty();
  }

  @Test
  void allProblemsComeAtOnceWithTheirPlaces() {
    DataFile file =
        TextFiles.write(
            folder,
            "id,area,kind,price~a1,50,flat,100~a2,,Flat,120~a3,tbc,house,200~a4,90,house,210~a5,1~a6,70,flat,150",
            null);
    DataException refusal = refusal(file);
    assertThat(refusal.problems())
        .extracting(DataProblem::line, DataProblem::column)
        .containsExactly(tuple(0L, 0), tuple(3L, 2), tuple(3L, 3), tuple(4L, 2), tuple(6L, 3));
    assertThat(refusal.remedy())
        .containsExactlyInAnyOrderElementsOf(
            TextFiles.settings("ignore=id missing=drop categorical=kind na=tbc skip_lines=6"));
    assertThat(refusal.getMessage())
        .contains("ignore(\"id\")", "missing(Missing.DROP)")
        .doesNotContain("--", "{");
    assertThat(file.with(refusal.remedy()).read().target()).containsExactly(100, 210, 150);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1/15/24 10:00 EST",
        "15.01.2024 10.30",
        "15JAN2024:10:00:00",
        "15/Jan/2024:10:00:00 +0000",
        "15. 1. 2024",
        "2024. 1. 15.",
        "15-Mai-24",
        "März 2024",
        "Jan 15 24",
        "Q1-24",
        "1Q2024",
        "2024-W05",
        "20240105T101500",
        "Mon Jan 15 10:00:00 2024"
      })
  void aDateIsNeverALevel(String date) {
    assertThat(refusal(TextFiles.write(folder, "d,y~" + date + ",1~" + date + ",2", null)))
        .hasMessageContaining("dates that cannot be read");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "10.1.12.5",
        "123-45-6789",
        "1ABC234",
        "Model 2020",
        "Main 5",
        "Mayfair 2",
        "12:30"
      })
  void whatOnlyHasDigitsIsALevel(String level) {
    assertThat(TextFiles.write(folder, "d,y~" + level + ",1~" + level + ",2", null).read().names())
        .containsExactly("d=" + level);
  }

  @Test
  void aThirdClassAsksForTheMultinomialLoss() {
    assertThat(refusal(TextFiles.write(folder, "x,y~1,a~2,b~3,c", "loss=logistic")).remedy())
        .isEqualTo(TextFiles.settings("loss=multinomial"));
  }

  @Test
  void bareDecimalCommasAreNotTakenForRowNames() {
    assertThat(refusal(TextFiles.write(folder, "x,y~1,2,5~2,3,5~3,1,5", null)))
        .hasMessageContaining("the row has 3 cells");
  }

  @Test
  void allUnknownNamesComeAtOnce() {
    DataFile file = TextFiles.write(folder, "x,y~1,2", null).target("z").ignore("p", "q");
    assertThat(refusal(file).problems()).hasSize(2);
    assertThat(refusal(file)).hasMessageContainingAll("target(...) 'z'", "ignore(...) 'p', 'q'");
  }

  @Test
  void laterRowsCorrectTheSuggestion() {
    String lines = "d;x;y~" + "01/02/2024;1.234;1~".repeat(60) + "13/02/2024;0.5;2";
    assertThat(refusal(TextFiles.write(folder, lines, null)).remedy())
        .containsExactlyInAnyOrderElementsOf(TextFiles.settings("dates=dmy decimal=point"));
  }

  @Test
  void aNameMayHoldACommaOrBraces() {
    Dataset data = TextFiles.write(folder, "\"a,b\",{c},y~1,2,3", null).ignore("a", "b").read();
    assertThat(data.names()).containsExactly("{c}");
    assertThat(refusal(TextFiles.write(folder, "{c},y~,3~1,2", null)))
        .hasMessageContaining("('{c}')");
  }

  @Test
  void damagedTablesAreReadOrRefusedButNeverCrash() {
    List<String> tables =
        List.of(
            "# lab~# x y~1 5.5~2 6~3 \"a b\"",
            "\"x\" \"y\"~\"1\" 7 5~\"2\" 8 6",
            "n,d,x,y~,,$,%~a,01/13/2024,$1.50,5%~b,2 Jan 2024 10:00,($2),NA~Total,,-0.5,5%",
            "| x | y |~|---|---|~| 1,5 | 2019 |~| 2 | - |",
            "t;y~1.234,5;1~\"2~3\";None");
    String marks = "\"\",;|#~~\t -+()$%./:019e{}\r";
    Random random = new Random(1);
    int read = 0, trials = 3000;
    for (int trial = 0; trial < trials; trial++) {
      StringBuilder text = new StringBuilder(tables.get(trial % tables.size()));
      for (int hits = random.nextInt(5); hits > 0 && !text.isEmpty(); hits--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(random.nextBoolean() ? 2 : 12),
            random.nextInt(4) == 0
                ? ""
                : String.valueOf(marks.charAt(random.nextInt(marks.length()))));
      }
      try {
        Dataset data =
            TextFiles.write(folder, text.toString(), trial % 2 == 0 ? null : "missing=mean").read();
        assertThat(TextFiles.show(data)).isNotEmpty();
        read++;
      } catch (DataException refusal) {
        assertThat(refusal.getMessage())
            .as(text.toString())
            .startsWith(folder.toString())
            .doesNotContain("{remedy}");
      } catch (RuntimeException crash) {
        throw new AssertionError(text.toString(), crash);
      }
    }
    assertThat(read).isBetween(trials / 10, trials - trials / 10);
  }
}
