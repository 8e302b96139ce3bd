package dev.nadir.io;

import dev.nadir.io.internal.Settings;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A data file and how to read it. Its format is recognised from its content. Each option returns a
 * copy; those that take several values add to the earlier ones.
 *
 * <pre>{@code
 * Dataset data = DataFile.of(Path.of("houses.csv")).target("price").read();
 * Fit fit = Lasso.of(data.features(), data.target()).lambda(0.1).fit();
 * }</pre>
 *
 * <p>A column may be named in any case. Columns that have no names are x1, x2 and so on.
 */
public final class DataFile {
  final Path path;
  final Settings settings;
  final @Nullable Path labels;
  final @Nullable Predicate<String> numericFeatures;

  private DataFile(
      Path path,
      Settings settings,
      @Nullable Path labels,
      @Nullable Predicate<String> numericFeatures) {
    this.path = path;
    this.settings = settings;
    this.labels = labels;
    this.numericFeatures = numericFeatures;
  }

  /** Names a file, which may be gzipped. The path {@code -} is standard input. */
  public static DataFile of(Path path) {
    return new DataFile(path, Settings.NONE, null, null);
  }

  /**
   * Reads the file.
   *
   * @throws DataException with all of its problems
   */
  public Dataset read() {
    return new DatasetReader(this).read();
  }

  /** Applies settings, such as the {@linkplain DataException#remedy remedy} of a refusal. */
  public DataFile with(List<Setting> more) {
    return new DataFile(path, settings.plus(more), labels, numericFeatures);
  }

  private DataFile with(Option option, Object... values) {
    return with(Arrays.stream(values).map(value -> Settings.of(option, value)).toList());
  }

  private DataFile withAll(Option option, String... values) {
    return with(option, (Object[]) values);
  }

  /** Names the target, or several. The default is y or target, else the last column. */
  public DataFile target(String... columns) {
    return withAll(Option.TARGET, columns);
  }

  /** Takes the target from a file of its own: a .npy array, or text with one value per line. */
  public DataFile labels(Path file) {
    return new DataFile(path, settings, file, numericFeatures);
  }

  /**
   * Refuses targets that this loss does not take; the default is {@code squared}. For {@code
   * logistic} and {@code multinomial} the target numbers the {@linkplain Dataset#classes classes}.
   */
  public DataFile loss(String id) {
    return with(Option.LOSS, id);
  }

  /** Names the column of row weights. */
  public DataFile weights(String column) {
    return with(Option.WEIGHTS, column);
  }

  /** Names the column that is added to the linear predictor. */
  public DataFile offset(String column) {
    return with(Option.OFFSET, column);
  }

  /** Names the column that tells an event (1, true, yes) from censoring (0, false, no). */
  public DataFile event(String column) {
    return with(Option.EVENT, column);
  }

  /** Names the column of labels whose rows stay in one fold. */
  public DataFile folds(String column) {
    return with(Option.FOLDS, column);
  }

  /** Names the only features. The default is every column that has no other role. */
  public DataFile features(String... columns) {
    return withAll(Option.FEATURES, columns);
  }

  /**
   * Takes as features the columns whose names pass a test, beside any that {@link #features} names.
   * All must hold numbers, since no text is encoded; the other columns may hold anything.
   */
  public DataFile numericFeatures(Predicate<String> wanted) {
    return new DataFile(path, settings, labels, wanted);
  }

  /** Names columns to leave out. */
  public DataFile ignore(String... columns) {
    return withAll(Option.IGNORE, columns);
  }

  /** Names columns that are text whatever they hold, so that even NA is a level. */
  public DataFile categorical(String... columns) {
    return withAll(Option.CATEGORICAL, columns);
  }

  /** Names columns to {@linkplain Dataset#kept keep} as text. They are no features. */
  public DataFile keep(String... columns) {
    return withAll(Option.KEEP, columns);
  }

  /** Says what to do about missing values. The default is to refuse them. */
  public DataFile missing(Missing how) {
    return with(Option.MISSING, how);
  }

  /** Adds spellings of a missing value, such as -999. */
  public DataFile na(String... spellings) {
    return withAll(Option.NA, spellings);
  }

  /** Says whether the first row holds names, where the file leaves it in doubt. */
  public DataFile header(boolean present) {
    return with(Option.HEADER, present);
  }

  /** Says what separates cells, where the file leaves it in doubt. */
  public DataFile separator(Separator separator) {
    return with(Option.SEPARATOR, separator);
  }

  /** Says what the decimal mark is, where the file leaves it in doubt. */
  public DataFile decimal(Decimal mark) {
    return with(Option.DECIMAL, mark);
  }

  /** Says how to read 01/02/03, where the file leaves it in doubt. */
  public DataFile dates(DateOrder order) {
    return with(Option.DATES, order);
  }

  /** Says whether double quotes enclose cells, or are characters like any other. */
  public DataFile quotes(boolean encloseCells) {
    return with(Option.QUOTES, encloseCells);
  }

  /** Names the sheet of a workbook, or gives its number from 1. */
  public DataFile sheet(String name) {
    return with(Option.SHEET, name);
  }

  /** Leaves out the rows on these lines, which are numbered as in {@link DataProblem#line}. */
  public DataFile skipLines(long... lines) {
    return with(Option.SKIP_LINES, Arrays.stream(lines).boxed().toArray());
  }

  /** Says whether a row that looks like the totals of others is data all the same. */
  public DataFile keepTotals(boolean keep) {
    return with(Option.KEEP_TOTALS, keep);
  }
}
