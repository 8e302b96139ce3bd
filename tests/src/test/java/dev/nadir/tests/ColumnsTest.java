package dev.nadir.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.nadir.cli.data.ColumnFlags;
import dev.nadir.io.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Text columns, missing values and the choice of columns. */
class ColumnsTest {
  private Scratch files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new Scratch(folder);
  }

  /** Ridge has one optimum even though a column's levels sum to one. */
  private Nadir ridge(String lines, String flags) {
    files.write("data", lines);
    return files.succeed("fit @data --lambda 0.1 --l1-ratio 0 --tol 1e-14 --json " + flags);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "c,y/r,1/b,2/r,4/g,8/b,3 | `` | c=b,c=g,c=r,y/0,0,1,1/1,0,0,2/0,0,1,4/0,1,0,8/1,0,0,3 | 'b', 'g', 'r'",
        "r,1/b,2/r,4 | `` | x1=b,x1=r,y/0,1,1/1,0,2/0,1,4 | read as data",
        "c,y/7,1/NA,2/7,4 | --categorical c | c=7,c=NA,y/1,0,1/0,1,2/1,0,4 | one-hot",
        "a,y/1,1/NA,2/4,4/7,/2,3 | --missing drop | a,y/1,1/4,4/2,3 | dropped 2 row(s) with missing values, the first on line 3",
        "a,y/1,1/,2/5,4/7, | --missing mean | a,y/1,1/3,2/5,4 | filled 1 missing",
        "a,w,y/1,3,1/,1,2/5,1,4 | --missing mean --weights w | a,y/1,1/1,1/1,1/2,2/5,4 | filled 1",
        "c,y/r,1/?,2/b,4/r,3/r,0 | --missing mean | c=b,c=r,y/0,1,1/.25,.75,2/1,0,4/0,1,3/0,1,0 | filled 1",
        "c,y/g,/r,1/b,4/r,3 | --missing drop | c=b,c=r,y/0,1,1/1,0,4/0,1,3 | 2 feature(s)",
        "id,a,b,z/p,1,,1/q,2,x,3/r,4,1,4 | --features A | a,y/1,1/2,3/4,4 | the last column, 'z'",
        "a;y/−1,5;1/2;−2e−1/3;4 | `` | a,y/-1.5,1/2,-0.2/3,4 | ``",
        "a;y/1 250,5;１/2'000;2/3;\"4\"//; | `` | a,y/1250.5,1/2000,2/3,4 | ``",
        "a\tat\ty/1\t12:30\t1/2\t12:45\t3 | --ignore at | a,y/1,1/2,3 | ``"
      })
  void aTableIsFittedAsItsPlainFormIs(String lines, String flags, String plain, String note) {
    Nadir run = ridge(lines, flags);
    assertThat(run.err()).contains(note);
    JsonNode expected = ridge(plain, "").json().get("coefficients");
    JsonNode actual = run.json().get("coefficients");
    assertThat(actual).isNotEmpty().hasSameSizeAs(expected);
    for (var entry : expected.properties()) {
      assertThat(actual.get(entry.getKey()).asDouble())
          .isCloseTo(entry.getValue().asDouble(), within(1e-6));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "id,y/p,1/q,2/r,3 | `` | identifiers, not categories: 'id' (3 different texts in 3 rows)",
        "a,y/1,1/2,2/two,3 | `` | line 4, column 1 ('a'): 'two' is not a finite number, but other",
        "a,y/one,1/one,2/2,3 | `` | line 2, column 1 ('a'): 'one' is not a finite number, but other",
        "a,y/1,1/null,2 | `` | line 3, column 1 ('a'): the value is missing ('null')",
        "a,y/1,yes/2,no | `` | say --loss logistic",
        "a,b,y/1,,1/2,,2 | --missing mean | column 'b' has no value",
        "a,b,y/1,,1/,2,2 | --missing drop | every row has a missing value",
        "a,y/1,1/2,2 | --features b | --features 'b' does not name one column; they are 'a', 'y'",
        "a,y/1,1/2,2 | --features y --target y | cannot also be a feature",
        "a,a=p,y/p,1,1/p,2,2 | `` | two features would be named 'a=p'",
        "town,2019/p,1/q,2/p,3 | `` | say --header or --no-header",
        "a;y/1.5;1/2,5;2 | `` | line 3, column 1 ('a'): '2,5' has another decimal mark",
        "c,y/red,1/blue,2/RED,3/red,4 | `` | line 4, column 1 ('c'): 'RED' looks like 'red'",
        "c,y/r\ufffdd,1/r\ufffdd,2 | `` | save the file as UTF-8",
        "a,y,c/1,1,p/2,2,\"q/3,3,p | --ignore c | line 3, column 3 ('c'): a quote opens here",
        "a,y/1,1/\"2\"3,2 | `` | the row after line 2 is malformed",
        "BZh91AY&SY | `` | bunzip2",
        "y/1,5/2,5/3,25 | `` | say --decimal comma or --decimal point"
      })
  void aDoubtfulTableIsRefused(String lines, String flags, String message) {
    files.write("data", lines);
    files.assertRefused("fit @data --lambda 0.1 " + flags, message);
  }

  @Test
  void droppedRowsTakeTheirLabelsWithThem() {
    files.write("labels", "1/100/3");
    assertThat(ridge("a/1/NA/2", "--labels @labels --missing drop").json().get("coefficients"))
        .isEqualTo(ridge("a,y/1,1/2,3", "").json().get("coefficients"));
  }

  @Test
  void aHeaderLongerThanTheUsualSampleIsReadWhole() {
    files.succeed("generate --rows 3 --columns 50000 --output @data");
    assertThat(files.succeed("fit @data --lambda 100").out()).contains("0 of 50000");
  }

  @Test
  void aStrayByteDoesNotChangeHowTheRestIsDecoded() throws IOException {
    byte[] text = "größe,note,y\n1,?,1\n2,b,3\n".getBytes(UTF_8);
    text[17] = (byte) 0xe9;
    Files.write(files.folder().resolve("data"), text);
    assertThat(files.succeed("fit @data --lambda 0 --features GRÖSSE").out()).contains("größe");
  }

  private Dataset load(String lines, String... flags) {
    files.write("data", lines);
    List<String> words = new ArrayList<>(List.of(flags));
    words.add(files.folder().resolve("data").toString());
    ColumnFlags columns = new ColumnFlags();
    new CommandLine(columns)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(words.toArray(String[]::new));
    return columns.file().numericFeatures(Set.of("t", "y", "absent")::contains).read();
  }

  @Test
  void columnsThatAreNotWantedMayHoldAnything() {
    Dataset data = load("note,t,note,y/1,2,,3/word,4,inf,5");
    assertThat(data.names()).containsExactly("t");
    assertThat(data.features().get(1, 0)).isEqualTo(4);
    assertThat(data.target()).containsExactly(3, 5);
    assertThat(data.fileColumns()).containsExactly("note", "t", "note", "y");
  }

  @Test
  void oneColumnIsTheTarget() {
    assertThat(load("1.5/2/3").target()).containsExactly(1.5, 2, 3);
    assertThat(load("level/1,5/2/3,25", "--decimal=comma").target()).containsExactly(1.5, 2, 3.25);
    assertThat(load("level/1/\"\"/3", "--missing=drop").notes().toString()).contains("dropped 1");
  }
}
