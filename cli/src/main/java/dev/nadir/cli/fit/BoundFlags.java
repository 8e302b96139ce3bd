package dev.nadir.cli.fit;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.Formulas;
import dev.nadir.formula.Relation;
import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.io.internal.Input;
import dev.nadir.model.LinearModel;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The flags that limit coefficients. */
final class BoundFlags {
  private static final String QUOTING =
      "a name with spaces or signs goes between backticks, as in `floor area` >= 0";

  /** A name between backticks, in which two backticks stand for one. */
  private static final Pattern QUOTED = Pattern.compile("`((?:[^`]++|``)++)`");

  /** Takes a backtick's place for the formula parser, which has no escape. It is no character. */
  private static final String BACKTICK = "\uffff";

  @Option(names = "--positive", description = "Keep coefficients at or above zero.")
  private boolean positive;

  @Option(
      names = "--bounds",
      paramLabel = "RELATION",
      description =
          "Limits on coefficients, in the data's units, such as '-1 <= age <= 4' or '`district=north` >= 0'. May be repeated.")
  private List<String> texts = new ArrayList<>();

  <S extends LinearModel<S>> S bounded(S model, FeatureLookup features) {
    return (texts.isEmpty() ? model : model.bounds(bounds(features))).positive(positive);
  }

  private Bounds bounds(FeatureLookup features) {
    Bounds none = Bounds.none(features.names.size());
    double[] lower = none.lower(), upper = none.upper();
    for (String text : texts) {
      refuseBareLevels(text, features.names);
      for (Relation relation : parse(text)) {
        List<List<Integer>> named =
            relation.names().stream()
                .map(name -> features.find("--bounds", name.replace(BACKTICK, "`"), "; " + QUOTING))
                .toList();
        Bounds limits = limits(relation);
        for (int k = 0; k < named.size(); k++) {
          for (int j : named.get(k)) {
            lower[j] = Math.max(lower[j], limits.lower(k));
            upper[j] = Math.min(upper[j], limits.upper(k));
            refuseCrossed(features.names.get(j), lower[j], upper[j]);
          }
        }
      }
    }
    return Bounds.of(lower, upper);
  }

  /** Otherwise {@code 0 <= floor=2} would fix every level of floor at 2. */
  private static void refuseBareLevels(String text, List<String> names) {
    String bare = QUOTED.matcher(text).replaceAll("``");
    for (String name : names) {
      if (name.contains("=") && bare.contains(name)) {
        throw new BadInput(
            "--bounds: put the feature "
                + Input.quote(name)
                + " between backticks, or for an equality put spaces around =");
      }
    }
  }

  private static List<Relation> parse(String text) {
    String escaped =
        QUOTED
            .matcher(text)
            .replaceAll(
                name ->
                    Matcher.quoteReplacement("`" + name.group(1).replace("``", BACKTICK) + "`"));
    try {
      return Formulas.relations("--bounds", List.of(escaped));
    } catch (BadInput e) {
      throw new BadInput(String.valueOf(e.getMessage()).replace(BACKTICK, "`") + "\n" + QUOTING, e);
    }
  }

  /** Returns the limits on each of the relation's names. */
  private static Bounds limits(Relation relation) {
    Constraint constraint = relation.on(relation.names());
    if (!constraint.isBound()) {
      throw new BadInput(
          "--bounds '"
              + relation.toString().replace(BACKTICK, "``")
              + "' must compare one feature with a number");
    }
    return Constraint.bounds(List.of(constraint), relation.names().size());
  }

  private void refuseCrossed(String name, double lower, double upper) {
    String crossed = "--bounds leave no coefficient for " + Input.quote(name) + ": it must be ";
    if (lower > upper) {
      throw new BadInput(crossed + "at least " + lower + " and at most " + upper);
    } else if (positive && upper < 0) {
      throw new BadInput(crossed + "at most " + upper + ", but --positive keeps it at or above 0");
    }
  }
}
