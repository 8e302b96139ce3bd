package dev.nadir.io.internal.text;

import dev.nadir.io.Decimal;
import dev.nadir.io.Option;
import dev.nadir.io.Separator;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.NumberStyle;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.TableHead.Row;
import java.io.IOException;
import java.util.List;

/** Tells the separator of a text table. Commas and spaces also stand inside numbers. */
final class Separators {
  private final Input input;
  private final Comments text;
  private final Settings settings;

  Separators(Input input, Comments text, Settings settings) {
    this.input = input;
    this.text = text;
    this.settings = settings;
  }

  private Split split(Separator separator) throws IOException {
    return new Split(separator, text.rest, text.leading.size(), settings);
  }

  Split choose() throws IOException {
    Separator declared = settings.constant(Option.SEPARATOR, Separator.class);
    if (declared != null) {
      return split(declared);
    }
    Split best = split(Separator.COMMA);
    for (Separator separator :
        List.of(Separator.SEMICOLON, Separator.TAB, Separator.PIPE, Separator.SPACE)) {
      if (text.rest.indexOf(Records.character(separator)) >= 0
          || (separator == Separator.SPACE && best.separator == Separator.TAB)) {
        Split other = split(separator);
        best = beats(other, best) ? other : best;
      }
    }
    return switch (best.separator) {
      case COMMA -> mayBeOneColumn(best, ",") ? commaOrOneColumn(best) : best;
      case SPACE -> mayBeOneColumn(best, " ") ? spacesOrOneColumn(best) : best;
      default -> best;
    };
  }

  /** Pipes and spaces stand in text too, so they must also leave no more words than the other. */
  private static boolean beats(Split other, Split best) {
    if (other.agreeing == 0 || other.agreeing < best.agreeing) {
      return false;
    } else if (other.separator == Separator.SEMICOLON || other.separator == Separator.TAB) {
      return true;
    } else if (best.agreeing == 0 && other.separator == Separator.PIPE) {
      return true;
    }
    double gain = other.shareOfValues() - best.shareOfValues();
    return gain > 0 || (gain == 0 && other.agreeing > best.agreeing && other.shareOfValues() > 0);
  }

  /** Returns whether every row below the first is one number once it is joined again. */
  private static boolean mayBeOneColumn(Split split, String separator) {
    return split.rows.size() > 1
        && split.rows.stream().skip(1).allMatch(row -> isOneNumber(row, separator))
        && split.rows.stream().anyMatch(row -> row.cells().size() > 1);
  }

  private static boolean isOneNumber(Row row, String separator) {
    List<String> cells = row.cells();
    return separator.equals(",")
        ? cells.size() <= 2
            && cells.get(0).indexOf('.') < 0
            && !cells.contains("")
            && !Double.isNaN(NumberStyle.COMMA.parse(String.join(",", cells)))
        : NumberStyle.inAnyStyle(String.join(separator, cells));
  }

  private Split commaOrOneColumn(Split split) throws IOException {
    Decimal mark = settings.constant(Option.DECIMAL, Decimal.class);
    boolean oneName = split.rows.get(0).cells().size() == 1;
    if (mark == Decimal.POINT
        || split.quotesFirstCell
        || !(oneName || isOneNumber(split.rows.get(0), ","))) {
      return split;
    } else if (mark == null && !(oneName && split.width > 1)) {
      return split;
    } else if (mark == null) {
      input.problems.add(
          input
              .fault(
                  "it may be one column with decimal commas, or two under a title; say {decimal comma} or {decimal point}")
              .settledBy(Settings.of(Option.DECIMAL, Decimal.COMMA)));
    }
    return split(Separator.SEMICOLON);
  }

  private Split spacesOrOneColumn(Split split) throws IOException {
    Row first = split.rows.get(0);
    boolean named = !isOneNumber(first, " "), oneName = named && first.cells().size() == 1;
    boolean even =
        split.rows.stream().skip(named ? 1 : 0).allMatch(row -> row.cells().size() == split.width);
    if (split.quotesFirstCell || (even && !oneName)) {
      return split;
    } else if (even || !oneName) {
      input.problems.add(
          input
              .fault(
                  "a row such as "
                      + Input.quote(
                          String.join(
                              " ",
                              split.rows.stream()
                                  .skip(1)
                                  .filter(row -> row.cells().size() > 1)
                                  .findFirst()
                                  .orElse(first)
                                  .cells()))
                      + " may be one number or several; say {separator space} for several, or {separator tab} for one")
              .settledBy(Settings.of(Option.SEPARATOR, Separator.TAB)));
    }
    return split(Separator.TAB);
  }
}
