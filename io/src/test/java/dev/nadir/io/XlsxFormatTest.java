package dev.nadir.io;

import static dev.nadir.io.FormatSamples.assertRefused;
import static dev.nadir.io.FormatSamples.columns;
import static dev.nadir.io.FormatSamples.rezipped;
import static dev.nadir.io.FormatSamples.sample;
import static dev.nadir.io.FormatSamples.write;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class XlsxFormatTest {
  private static final String SHEET = "xl/worksheets/sheet1.xml";

  @TempDir Path folder;

  @Test
  void strictDatesAreNotCalledDamage() {
    byte[] strict =
        FormatSamples.rezipped(
            "pandas.xlsx", "xl/worksheets/sheet1.xml", xml -> xml.replace("t=\"n\"", "t=\"d\""));
    FormatSamples.assertRefused(DataFile.of(FormatSamples.write(folder, strict)), "strict format");
  }

  @Test
  void findsATableAwayFromTheCornerOfTheFirstSheetWithData() {
    Dataset data =
        sample(folder, "book.xlsx").ignore("later").keep("ok").missing(Missing.MEAN).read();
    double day = (double) LocalDate.of(2024, 3, 1).toEpochDay();
    assertThat(data.names()).containsExactly("day", "twice");
    assertThat(columns(data)).isDeepEqualTo(new double[][] {{day, day + 1.5, day + 3}, {3, 5, 4}});
    assertThat(data.target()).containsExactly(1.5, 2.5, 4);
    assertThat(data.kept().get("ok")).containsExactly("true", "false", "true");
    assertThat(String.join("\n", data.notes()))
        .contains("the sheet 'Runs'", "Runs of March", "units");
  }

  @Test
  void aFormulaWithoutAValueIsAProblemIfUsed() {
    assertRefused(
        sample(folder, "book.xlsx").missing(Missing.DROP),
        "row 5, column 4 ('later'): the formula has no saved value");
  }

  @ParameterizedTest
  @ValueSource(strings = {"other", "3"})
  void aSheetIsNamedOrNumberedAndItsRowsCanBeSkipped(String sheet) {
    DataFile file = sample(folder, "book.xlsx").sheet(sheet).skipLines(1);
    assertRefused(file, "row 4", "#DIV/0!");
    assertThat(file.skipLines(4).read().target()).containsExactly(3);
  }

  @Test
  void aMissingOrEmptySheetIsRefused() {
    assertRefused(sample(folder, "book.xlsx").sheet("4"), "'Empty', 'Runs', 'Other'");
    assertRefused(sample(folder, "book.xlsx").sheet("Empty"), "holds no data");
  }

  @Test
  void aZipBombAndBrokenXmlAreRefused() {
    byte[] bomb = rezipped("pandas.xlsx", SHEET, xml -> xml + " ".repeat(17 << 20));
    assertRefused(DataFile.of(write(folder, bomb)), "unpacks to 17 MB");
    byte[] cut =
        rezipped("pandas.xlsx", SHEET, xml -> xml.substring(0, xml.indexOf("<row r=\"5\"")));
    assertRefused(DataFile.of(write(folder, cut)), "the workbook is damaged");
  }
}
