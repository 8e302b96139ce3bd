package dev.nadir.io;

import static dev.nadir.io.FormatSamples.assertRefused;
import static dev.nadir.io.FormatSamples.columns;
import static dev.nadir.io.FormatSamples.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFormatTest {
  @TempDir Path folder;

  private DataFile json(String text) {
    return text(folder, text.replace('\'', '"').replace('/', '\n'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'a':1,'b':true,'y':2}//{'y':3e0,'b':false,'a':'2.5'}/{'b':true,'y':4}/{'a':NaN,'b':null,'y':5}",
        "\ufeff [/{'a':1,'b':true,'y':2},{'y':3,'b':false,'a':2.5},/{'b':true,'y':4},{'y':5}]/"
      })
  void keysComeInAnyOrderAndMayBeAbsent(String text) {
    Dataset data = json(text).missing(Missing.DROP).keep("b").read();
    assertThat(columns(data)).isDeepEqualTo(new double[][] {{1, 2.5}});
    assertThat(data.target()).containsExactly(2, 3);
    assertThat(data.kept().get("b")).containsExactly("true", "false");
  }

  @Test
  void aNestedValueIsAProblemOnlyIfItsColumnIsUsed() {
    DataFile file = json("{'m':{'a':[1]},'a':1,'y':2}/{'m':{},'a':2,'y':3}/{'m':{},'a':4,'y':3}");
    DataException refusal = catchThrowableOfType(DataException.class, file::read);
    assertThat(refusal).hasMessageContaining("line 1, column 1 ('m'): the value is nested");
    assertThat(file.with(refusal.remedy()).read().names()).containsExactly("a");
  }

  @Test
  void commentsAndTrailingCommasArePassedOver() {
    String text = "// exported\n# today\n[{\"a\":1,\"y\":2,},\n{\"a\":2,\"y\":3},]";
    assertThat(text(folder, text).read().target()).containsExactly(2, 3);
  }

  @Test
  void aKeyAfterTheFirstRowsIsNoted() {
    Dataset data = json("{'a':1,'y':2}/".repeat(1000) + "{'late':[1],'a':2,'y':3}").read();
    assertThat(data.target()).hasSize(1001).endsWith(3);
    assertThat(data.notes()).anyMatch(note -> note.contains("'late', first seen on line 1001"));
  }

  @Test
  void aMalformedLineCanBeSkipped() {
    DataFile file = json("{'a':1,'y':2}\r/{'a':7,'y\r/{'a':2,'y':3}");
    DataException refusal = catchThrowableOfType(DataException.class, file::read);
    assertThat(refusal.problems().get(0).line()).isEqualTo(2);
    assertThat(file.with(refusal.remedy()).read().target()).containsExactly(2, 3);
  }

  @Test
  void stringsShowTheirOwnNotationAndLongIntegersKeepTheirDigits() {
    Dataset data =
        json("{'y':0.5,'a':'1,5','id':9007199254740993}/{'y':2,'a':'3','id':1}").keep("id").read();
    assertThat(columns(data)[0]).containsExactly(1.5, 3);
    assertThat(data.kept().get("id")).containsExactly("9007199254740993", "1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'a':1,'y':2,'a':null} | the key 'a' is there twice",
        "{'a':1,'y':2}/7 | line 2, column 1: a row must be a JSON object",
        "[[1,2],[3,4]] | a row must be a JSON object",
        "[{'a':1,'y':2} | row 2, column 1: the JSON is malformed",
        "[{'a':1,'y':2}]/[{'a':1,'y':2}] | more follows",
        "{'a':{'0':1},'y':{'0':2}} | orient='records'",
        "{'a':1,'y':2}/{'a':1,'y':-Infinity} | '-Infinity'",
        "{} | no data"
      })
  void refuses(String text, String message) {
    assertRefused(json(text), message);
  }

  @Test
  void nestingHasALimit() {
    assertRefused(json("{'a':" + "[".repeat(100_000)), "100 levels");
  }
}
