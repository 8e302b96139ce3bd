package dev.nadir.io.internal.xlsx;

import dev.nadir.io.internal.TypedCells;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** Takes the values out of a workbook's cells. A date is a number in a date format. */
final class XlsxValues {
  /** Quoted text, an escaped or padding character, and a colour, locale or elapsed time. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[[^\\]]*+]");

  /** A lone m is minutes if hours or seconds stand by it. */
  private static final Pattern DATE_CODE = Pattern.compile("(?i)[yd]|mmm");

  /** The serial number of 10000-01-01. */
  private static final double END_OF_DATES = 2_958_466;

  /** The 1900 system counts a 29 February 1900, which never was. */
  private static final int FALSE_LEAP_DAY = 60;

  private static final double MILLISECONDS_PER_DAY = 86_400_000;

  private final boolean from1904;
  private final Map<String, Boolean> isDateCode = new HashMap<>();

  XlsxValues(boolean from1904) {
    this.from1904 = from1904;
  }

  /** Returns whether a cell is a formula that no spreadsheet program has calculated. */
  static boolean isUncalculated(Cell cell) {
    return cell.getType() == CellType.FORMULA && cell.getValue() == null;
  }

  static boolean isEmpty(@Nullable Cell cell) {
    return cell == null
        || (cell.getValue() instanceof String text
            ? text.isBlank()
            : cell.getValue() == null && !isUncalculated(cell));
  }

  /** Copies a cell that is not empty. */
  void copy(Cell cell, TypedCells row, int column) {
    Object value = cell.getValue();
    if (value instanceof BigDecimal) {
      double number = Double.parseDouble(cell.getRawValue());
      if (number >= 0 && number < END_OF_DATES && hasDateFormat(cell)) {
        row.setText(column, iso(number));
      } else {
        row.setNumber(column, number);
      }
    } else {
      row.setText(column, value == null ? "=..." : value.toString());
    }
  }

  private boolean hasDateFormat(Cell cell) {
    String code = cell.getDataFormatString();
    if (code != null) {
      return isDateCode.computeIfAbsent(
          code, any -> DATE_CODE.matcher(LITERAL.matcher(code).replaceAll("")).find());
    }
    // The built-in formats of dates, among them the East Asian ones.
    Integer id = cell.getDataFormatId();
    return id != null
        && ((id >= 14 && id <= 17)
            || id == 22
            || (id >= 27 && id <= 31)
            || id == 36
            || (id >= 50 && id <= 58));
  }

  private String iso(double serial) {
    LocalDate epoch =
        from1904
            ? LocalDate.of(1904, 1, 1)
            : LocalDate.of(1899, 12, serial < FALSE_LEAP_DAY ? 31 : 30);
    LocalDateTime time =
        epoch.atStartOfDay().plus(Math.round(serial * MILLISECONDS_PER_DAY), ChronoUnit.MILLIS);
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }
}
