package dev.nadir.io.internal;

import dev.nadir.glm.family.Families;
import dev.nadir.glm.family.Family;
import dev.nadir.io.DataException;
import dev.nadir.io.Option;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Refuses the targets that a loss does not accept, and numbers classes in order: by value if all
 * are numbers, and else alphabetically.
 */
public final class TargetReader {
  /** The losses that take more than one number in a row. */
  public static final String MULTINOMIAL = "multinomial", COX = "cox";

  /** More classes than this are probably measurements or identifiers. */
  private static final int MAX_CLASSES = 1000;

  private static final String LOGISTIC = "logistic";

  public final boolean hasClasses;

  private final String loss;

  private final Family rule;
  private final Labels labels;

  /** Whether a logistic target has turned out to hold proportions. */
  private boolean proportions;

  /** Takes the name of a loss. */
  public TargetReader(String loss) {
    this.loss = loss;
    labels = new Labels(loss.equals(MULTINOMIAL));
    hasClasses = loss.equals(LOGISTIC) || loss.equals(MULTINOMIAL);
    rule =
        loss.equals(COX)
            ? Families.cox(new double[0], new boolean[0])
            : Families.byId(loss.equals(MULTINOMIAL) ? "squared" : loss);
  }

  /** Returns a label's provisional code if there are classes, else its number. */
  public double value(String label, Function<String, DataException> error) {
    if (hasClasses && MissingMarks.isStandard(label)) {
      throw error.apply("the label is missing (" + Input.quote(label) + ")");
    }
    return value(() -> label, NumberStyle.plain(label), error);
  }

  /**
   * As {@link #value(String, Function)}, for a label already read as a number, or NaN if a word.
   */
  public double value(Supplier<String> label, double value, Function<String, DataException> error) {
    return hasClasses ? code(label.get(), value, error) : number(label, value, error);
  }

  /** Returns a number that the loss accepts. */
  public double number(
      Supplier<String> label, double value, Function<String, DataException> error) {
    if (Double.isNaN(value)) {
      throw error.apply(
          "the label "
              + Input.quote(label.get())
              + " is not a finite number; correct it, or for two classes say {loss logistic}, and for more {loss multinomial}");
    } else if (!rule.accepts(value)) {
      throw error.apply(
          "for {loss "
              + loss
              + "} the target must be "
              + rule.targetRule()
              + ", but is "
              + label.get());
    }
    return value;
  }

  /** Returns a provisional code, by order of appearance. */
  private double code(String label, double value, Function<String, DataException> error) {

    int code = labels.code(label, value);
    if (loss.equals(LOGISTIC) && labels.size() > 2) {
      if (!(rule.accepts(value)
          && (proportions || (rule.accepts(labels.value(0)) && rule.accepts(labels.value(1)))))) {
        throw proportions
            ? error.apply(
                "the target holds proportions, which must be from 0 to 1, but this is "
                    + Input.quote(label))
            : thirdClass(label, error);
      }
      proportions = true;
    } else if (labels.size() > MAX_CLASSES) {
      throw error.apply(
          "the target has over "
              + MAX_CLASSES
              + " different values, too many for classes; choose another {target} or {loss}");
    }
    return code;
  }

  private DataException thirdClass(String label, Function<String, DataException> error) {
    String message =
        "logistic loss takes two classes, but "
            + Input.quote(label)
            + " is a third, after "
            + Input.quote(labels.text(0))
            + " and "
            + Input.quote(labels.text(1))
            + "; for more say {loss multinomial}";
    return ((Fault) error.apply(message).problems().get(0))
        .settledBy(Settings.of(Option.LOSS, MULTINOMIAL))
        .refusal();
  }

  /** Turns the provisional codes into the final ones, and returns the classes, if there are any. */
  public List<String> finish(Input input, double[] codes, boolean weighted) {
    if (proportions) {
      Arrays.setAll(codes, i -> labels.value((int) codes[i]));
      input.notes.add(
          "the target is read as proportions"
              + (weighted ? "" : "; give their numbers of trials as {weights}"));
      return List.of();
    } else if (labels.size() < 2) {
      throw input.error(
          loss
              + " loss needs two classes, but the target holds a single class, "
              + Input.quote(labels.text(0)));
    }
    int[] ranks = labels.ranks();
    Arrays.setAll(codes, i -> ranks[(int) codes[i]]);
    List<String> classes = labels.sorted();
    for (int k = 1; k < classes.size(); k++) {
      if (classes.get(k).equalsIgnoreCase(classes.get(k - 1))) {
        input.notes.add(
            "the classes "
                + Input.quote(classes.subList(k - 1, k + 1))
                + " differ only in case, and are fitted apart");
      }
    }
    if (loss.equals(LOGISTIC)
        && (labels.hasWords()
            || classes.stream().anyMatch(name -> NumberStyle.plain(name) % 1 != 0))) {
      input.notes.add("the model gives the probability of " + Input.quote(classes.get(1)));
    }
    return classes;
  }
}
