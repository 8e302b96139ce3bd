package dev.nadir.io.internal;

import dev.nadir.io.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates as days since 1970-01-01, with the time of day as a fraction. */
public final class Dates {
  private static final int MIN_LENGTH = 5, MAX_LENGTH = 64;
  private static final double SECONDS_PER_DAY = 86_400;

  /** POSIX reads two digits from here on as a year of the 1900s. */
  private static final int CENTURY_PIVOT = 69;

  /** Compiled only for a file that may have dates. */
  private static final class Forms {
    static final Pattern WEEKDAY = form("(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +");
    static final Pattern TIME =
        form(
            "(?:T|,? +)(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT)?"
                + "([+-]\\d\\d(?::?\\d\\d)?)?$");
    static final Pattern YEAR_FIRST = form("(\\d{4})([-/.])(\\d\\d?)(?:\\2(\\d\\d?))?");
    static final Pattern MONTH_AND_YEAR = form("(\\d\\d?)[-/](\\d{4})");
    static final Pattern NUMERIC = form("(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)");
    static final Pattern QUARTER = form("(\\d{4})[- ]?Q([1-4])|Q([1-4])[- /]?(\\d{4})");
    static final Pattern DAY_FIRST =
        form("(?:(\\d\\d?)(?:st|nd|rd|th|\\.)?[- /]?)?(\\p{L}{3,10})\\.?,?[- /]?(\\d{4}|\\d\\d)");
    static final Pattern MONTH_FIRST =
        form("(\\p{L}{3,9})\\.?[- ](\\d\\d?)(?:st|nd|rd|th)?(?:, ?|[- ])(\\d{4})");

    static final String MONTH =
        "(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)";

    /** German, French, Spanish and Italian, where they differ. */
    static final String FOREIGN_MONTH =
        "(janv|janu|ene|genn|f[e\u00e9]b|f\u00e9v|m\u00e4r|marz|mars|avr|abr|aprile|mai\\b|mayo|magg|jun|jui|giu|juli|lug|ao\u00fb|ago|sept|sett|okt|octu|octo|ott|novi|nove|dez|d\u00e9c|dic)\\p{L}{0,6}";

    /** Dates in forms or languages that are not read. */
    static final Pattern OTHER =
        form(
            "("
                + String.join(
                    "|",
                    "(\\d\\d?|\\d{4})[-/]\\d\\d?[-/]\\d{1,4}",
                    "\\d\\d?\\. ?\\d\\d?\\. ?\\d\\d(\\d\\d)?|\\d{4}\\. ?\\d\\d?\\. ?\\d\\d?\\.?",
                    "\\d\\d?\\.?[-/ ](de )?\\p{L}{3,10}\\.?[-/ ](de )?(19|20)\\d\\d|\\d\\d?-\\p{L}{3}-\\d\\d",
                    "(\\d\\d?|\\d{4})[-/ ]?" + MONTH + "([-/ ]?\\d{2,4})?",
                    "(" + MONTH + "|" + FOREIGN_MONTH + ")\\.?[- ]\\d{1,4}",
                    "\\d{4}-?(W\\d\\d(-\\d)?|M\\d\\d?)|Q[1-4][- ]?\\d\\d|[1-4]Q\\d{2,4}",
                    "\\d{8}(?=[T _]\\d{4})|\\d{4}\u5e74.*\u6708.*")
                + ")([T _:,].*)?");

    private static Pattern form(String regex) {
      return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }
  }

  private Dates() {}

  /** Returns whether a cell is a date, even one that cannot be read. */
  public static boolean resembles(String cell) {
    return mayBeOne(cell)
        && (isReadable(cell) || Forms.OTHER.matcher(withoutWeekday(cell)).matches());
  }

  public static boolean isReadable(String cell) {
    return !orders(cell).isEmpty();
  }

  /** Returns the orders in which a cell is a valid date. */
  static Set<DateOrder> orders(String cell) {
    Set<DateOrder> valid = EnumSet.noneOf(DateOrder.class);
    for (DateOrder order : DateOrder.values()) {
      if (!Double.isNaN(days(cell, order))) {
        valid.add(order);
      }
    }
    return valid;
  }

  private static boolean mayBeOne(String cell) {
    int digits = 0;
    for (int i = 0; i < cell.length() && cell.length() <= MAX_LENGTH; i++) {
      digits += cell.charAt(i) >= '0' && cell.charAt(i) <= '9' ? 1 : 0;
    }
    return digits > 0 && cell.length() >= MIN_LENGTH;
  }

  private static String withoutWeekday(String cell) {
    Matcher weekday = Forms.WEEKDAY.matcher(cell);
    return weekday.lookingAt() ? cell.substring(weekday.end()) : cell;
  }

  /**
   * Returns a date's days, or NaN.
   *
   * @param order null to read only the forms that need none
   */
  static double days(String cell, @Nullable DateOrder order) {
    if (!mayBeOne(cell)) {
      return Double.NaN;
    }
    String text = withoutWeekday(cell);
    Matcher time = Forms.TIME.matcher(text);
    boolean timed = text.indexOf(':') > 0 && time.find();
    try {
      LocalDate date = date(timed ? text.substring(0, time.start()) : text, order);
      return date == null
          ? Double.NaN
          : date.toEpochDay() + (timed ? seconds(time) / SECONDS_PER_DAY : 0);
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }

  /** A time without a zone is taken as UTC. */
  private static double seconds(Matcher time) {
    int hour = number(time, 1, 0), minute = number(time, 2, 0);
    if (hour > 24 || minute > 59) {
      return Double.NaN;
    } else if (time.group(4) != null) {
      hour = hour % 12 + (time.group(4).equalsIgnoreCase("pm") ? 12 : 0);
    }
    double second = time.group(3) == null ? 0 : Double.parseDouble(time.group(3).replace(',', '.'));
    int zone = time.group(5) == null ? 0 : ZoneOffset.of(time.group(5)).getTotalSeconds();
    return 3600.0 * hour + 60.0 * minute + second - zone;
  }

  /** A month or a quarter is its first day. */
  private static @Nullable LocalDate date(String text, @Nullable DateOrder order) {
    Matcher m = Forms.YEAR_FIRST.matcher(text);
    if (m.matches()) {
      return LocalDate.of(number(m, 1, 0), number(m, 3, 0), number(m, 4, 1));
    } else if (m.usePattern(Forms.NUMERIC).matches()) {
      return numeric(m, order);
    } else if (m.usePattern(Forms.MONTH_AND_YEAR).matches()) {
      return LocalDate.of(number(m, 2, 0), number(m, 1, 0), 1);
    } else if (m.usePattern(Forms.QUARTER).matches()) {
      return LocalDate.of(number(m, 1, number(m, 4, 0)), 3 * number(m, 2, number(m, 3, 0)) - 2, 1);
    } else if (m.usePattern(Forms.MONTH_FIRST).matches()) {
      return named(number(m, 3, 0), m.group(1), number(m, 2, 0));
    } else if (m.usePattern(Forms.DAY_FIRST).matches()) {
      // In Jan-24 the number may as well be the day.
      boolean complete = m.group(1) != null || m.group(3).length() == 4;
      return complete ? named(year(m.group(3)), m.group(2), number(m, 1, 1)) : null;
    }
    return null;
  }

  private static @Nullable LocalDate numeric(Matcher m, @Nullable DateOrder order) {
    boolean dotted = m.group(2).equals("."), fullYear = m.group(4).length() == 4;
    if (dotted && !fullYear && m.group().length() < "01.02.03".length()) {
      // Versions and section numbers look like this.
      return null;
    }
    if (order == null || (order == DateOrder.YMD && fullYear)) {
      return null;
    }
    int first = number(m, 1, 0), second = number(m, 3, 0);
    return switch (order) {
      case DMY -> LocalDate.of(year(m.group(4)), second, first);
      case MDY -> LocalDate.of(year(m.group(4)), first, second);
      case YMD -> LocalDate.of(year(m.group(1)), second, number(m, 4, 0));
    };
  }

  private static @Nullable LocalDate named(int year, String month, int day) {
    for (Month each : Month.values()) {
      if (each.name().startsWith(month.toUpperCase(Locale.ROOT))) {
        return LocalDate.of(year, each, day);
      }
    }
    return null;
  }

  private static int year(String digits) {
    int year = Integer.parseInt(digits);
    return digits.length() > 2 ? year : year + (year < CENTURY_PIVOT ? 2000 : 1900);
  }

  private static int number(Matcher m, int group, int absent) {
    return m.group(group) == null ? absent : Integer.parseInt(m.group(group));
  }
}
