package dev.nadir.io.internal.xlsx;

import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.binary.Archive;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Opens a workbook that is safe to unpack, and finds the sheet to read. */
final class Workbooks {
  /** Sheets shrink to about a tenth, and zip bombs to a thousandth. */
  private static final int MAX_RATIO = 200;

  private static final int ALWAYS_ALLOWED_BYTES = 1 << 24;

  /** The heap that a byte of XML takes as strings. */
  private static final int BYTES_PER_HELD_BYTE = 3;

  private Workbooks() {}

  static ReadableWorkbook open(Input input, Archive archive) throws IOException {
    double unpacked = 0, held = 0;
    for (ZipEntry entry : archive.entries) {
      String name = entry.getName();
      unpacked += (double) entry.getSize();
      held += name.contains("sharedStrings") || name.contains("styles") ? entry.getSize() : 0.0;
    }
    if (unpacked > Math.max(ALWAYS_ALLOWED_BYTES, (double) MAX_RATIO * Files.size(input.file()))) {
      throw input.error(
          "the workbook unpacks to "
              + (long) (unpacked / (1 << 20))
              + " MB, over "
              + MAX_RATIO
              + " times its size; if it is sound, save the sheet as CSV");
    }
    HeapBudget.require(input, BYTES_PER_HELD_BYTE * held, "its shared strings and styles");
    // The library tests neither sizes nor checksums, so it would read damage as data.
    for (ZipEntry entry : archive.entries) {
      try (InputStream part = archive.open(entry.getName())) {
        part.transferTo(OutputStream.nullOutputStream());
      }
    }
    return input.closeLater(
        new ReadableWorkbook(input.file().toFile(), new ReadingOptions(true, false)));
  }

  /** Takes a name or a number from 1; with neither, the first visible sheet that is not empty. */
  static Sheet sheet(Input input, ReadableWorkbook workbook, @Nullable String wanted)
      throws IOException {
    List<Sheet> sheets = workbook.getSheets().toList();
    String names = Input.quote(sheets.stream().map(Sheet::getName).toList());
    if (wanted != null) {
      return Stream.concat(
              sheets.stream().filter(sheet -> wanted.equalsIgnoreCase(sheet.getName())),
              sheets.stream().filter(sheet -> wanted.equals("" + (sheet.getIndex() + 1))))
          .findFirst()
          .orElseThrow(
              () ->
                  input.error(
                      "{sheet} " + Input.quote(wanted) + " names no sheet; they are " + names));
    }
    for (Sheet sheet : sheets) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE && hasValues(sheet)) {
        if (sheets.size() > 1) {
          input.notes.add(
              "read the sheet "
                  + Input.quote(sheet.getName())
                  + " of "
                  + names
                  + "; {sheet} chooses another");
        }
        return sheet;
      }
    }
    throw input.error("no visible sheet holds data; {sheet} chooses among " + names);
  }

  private static boolean hasValues(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.anyMatch(row -> !isBlank(row));
    }
  }

  static boolean isBlank(Row row) {
    for (Cell cell : row) {
      if (!XlsxValues.isEmpty(cell)) {
        return false;
      }
    }
    return true;
  }
}
