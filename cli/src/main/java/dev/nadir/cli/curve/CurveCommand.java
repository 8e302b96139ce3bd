package dev.nadir.cli.curve;

import dev.nadir.cli.data.ColumnFlags;
import dev.nadir.cli.data.FlagWording;
import dev.nadir.cli.shell.Assignments;
import dev.nadir.cli.shell.BadInput;
import dev.nadir.cli.shell.Formulas;
import dev.nadir.cli.shell.HuberFlag;
import dev.nadir.cli.shell.SaveFlag;
import dev.nadir.cli.shell.SolveFlags;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.internal.Require;
import dev.nadir.io.DataException;
import dev.nadir.io.DataFile;
import dev.nadir.io.Dataset;
import dev.nadir.io.internal.Input;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.model.Curve;
import dev.nadir.model.SavedModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits a formula's parameters to the columns of a file. */
@Command(
    name = "curve",
    description = "Fit a formula to data, with standard errors.",
    footer = {
      "%nExamples:",
      "  nadir curve data.csv --formula 'b1*(1-exp(-b2*x))' --start b1=500,b2=1e-4",
      "  nadir curve data.csv --formula 'a/(1+exp(-k*(x-m)))+c' --start a,k,m --fix c=0",
      "  nadir curve data.csv --formula 'a*x^p' --start a,p --bounds '0 <= p <= 2'"
    })
public final class CurveCommand implements Callable<Integer> {
  enum LossName {
    SQUARED,
    HUBER,
    ABSOLUTE,
    MAX
  }

  @Mixin private final ColumnFlags data = new ColumnFlags();

  @Option(
      names = "--formula",
      required = true,
      paramLabel = "TEXT",
      description = "The model, over columns and parameters; put a name with spaces in backticks.")
  private String text = "";

  @Option(
      names = "--start",
      paramLabel = "NAME[=X],...",
      description = "The parameters and their first values; a value left out is searched for.")
  private List<String> start = new ArrayList<>();

  @Option(
      names = "--fix",
      paramLabel = "NAME=X,...",
      description = "Parameters to hold at a value.")
  private List<String> fix = new ArrayList<>();

  @Option(
      names = "--sigma",
      paramLabel = "COLUMN",
      description = "The column of known measurement errors, as standard deviations.")
  private @Nullable String sigma;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the search for a start (default 1).")
  private long seed = 1;

  @Option(
      names = "--bounds",
      paramLabel = "RELATION",
      description = "Limits on parameters, such as 'b2 >= 0'. May be repeated.")
  private List<String> bounds = new ArrayList<>();

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description = "squared (default), huber, absolute or max.")
  private LossName loss = LossName.SQUARED;

  @Mixin private final HuberFlag huber = new HuberFlag();
  @Mixin private final SaveFlag save = new SaveFlag();
  @Mixin private final SolveFlags solve = new SolveFlags();

  @Override
  public Integer call() {
    huber.check(loss == LossName.HUBER);
    Require.that(!huber.isAuto(), "curve needs a number for --huber-width; only fit takes auto");
    Formula formula = Formulas.parse("--formula", text);
    Map<String, Double> first = Assignments.parseOptional("--start", start);
    Map<String, Double> fixed = Assignments.parse("--fix", fix);
    first.putAll(fixed);
    List<String> parameters = List.copyOf(first.keySet());
    first.values().removeIf(value -> value.isNaN());
    List<String> inputs =
        formula.names().stream().filter(name -> !parameters.contains(name)).toList();
    Dataset dataset = solve.read(() -> load(inputs));
    Map<String, double[]> columns = new LinkedHashMap<>();
    inputs.forEach(name -> columns.put(name, column(name, parameters, dataset)));
    if (parameters.isEmpty()) {
      throw new BadInput("the formula has no parameters; name them with --start");
    }
    for (String name : fixed.keySet()) {
      if (!formula.names().contains(name)) {
        throw new BadInput("--fix names '" + name + "', which the formula does not use");
      }
    }
    Formulas.requireUsed(parameters, formula.names());
    Bounds limits = limits(parameters);
    double[] errors = measurementErrors(dataset);
    Curve curve = configure(Curve.of(formula, parameters).bounds(limits), fixed, dataset, errors);
    Estimate fit = solve.solve(() -> curve.fit(columns, dataset.target(), first));
    save.write(fit.status(), () -> SavedModel.ofCurve(formula.toString(), parameters, fit));
    double[] fitted = curve.predict(columns, dataset.target().length, fit.parameters());
    CurvePrinter printer = new CurvePrinter(dataset, errors, parameters, fit, fitted);
    CurveCharts charts =
        new CurveCharts(dataset, errors, columns, formula, parameters, fit, fitted);
    return solve.finish(
        fit,
        out -> {
          out.about("data", dataset.source())
              .about("formula", dataset.targetName() + " = " + formula);
          printer.print(limits, fixed.keySet(), out.chart(charts::fit).chart(charts::residuals));
        });
  }

  private Dataset load(List<String> inputs) {
    DataFile file =
        data.file().numericFeatures(name -> inputs.stream().anyMatch(name::equalsIgnoreCase));
    try {
      return ColumnFlags.readOneTarget(sigma == null ? file : file.features(sigma));
    } catch (DataException refusal) {
      throw FlagWording.renamed(refusal, dev.nadir.io.Option.FEATURES, "--sigma");
    }
  }

  private double @Nullable [] measurementErrors(Dataset dataset) {
    if (sigma == null) {
      return null;
    }
    if (dataset.weights() != null) {
      throw new BadInput("--sigma and --weights both weight the rows; give one of them");
    }
    int place = place(dataset, sigma);
    double[] errors = new double[dataset.target().length];
    dataset.features().copyColumn(place, errors);
    for (int i = 0; i < errors.length; i++) {
      if (!(errors[i] > 0)) {
        throw new BadInput(
            "--sigma must be positive, but is " + errors[i] + " in data row " + (i + 1));
      }
    }
    return errors;
  }

  /** Returns the feature of this name, else the only one so named in another case, else −1. */
  static int place(Dataset dataset, String name) {
    List<String> names = dataset.names();
    int[] alike =
        IntStream.range(0, names.size()).filter(j -> names.get(j).equalsIgnoreCase(name)).toArray();
    return alike.length == 1 ? alike[0] : names.indexOf(name);
  }

  private static double[] column(String name, List<String> parameters, Dataset dataset) {
    int place = place(dataset, name);
    if (place < 0 && name.equalsIgnoreCase(dataset.targetName())) {
      throw new BadInput(
          "the formula reads the target '" + name + "'; choose another with --target");
    }
    if (place < 0) {
      throw new BadInput(
          "the formula's '"
              + name
              + "' is neither a column ("
              + Input.quote(dataset.fileColumns())
              + ") nor a parameter with a --start ("
              + (parameters.isEmpty() ? "none" : Input.quote(parameters))
              + ")");
    }
    double[] column = new double[dataset.target().length];
    dataset.features().copyColumn(place, column);
    return column;
  }

  private Bounds limits(List<String> parameters) {
    List<Constraint> limits = new ArrayList<>();
    for (Relation relation : Formulas.relations("--bounds", bounds)) {
      if (!parameters.containsAll(relation.names()) || !relation.on(parameters).isBound()) {
        throw new BadInput(
            "--bounds '"
                + relation
                + "' must compare a number with one of the parameters "
                + Input.quote(parameters));
      }
      limits.add(relation.on(parameters));
    }
    return Constraint.bounds(limits, parameters.size());
  }

  private Curve configure(
      Curve plain, Map<String, Double> fixed, Dataset dataset, double @Nullable [] errors) {
    Curve curve =
        switch (loss) {
          case SQUARED -> plain;
          case HUBER -> plain.huber(huber.width());
          case ABSOLUTE -> plain.absolute();
          case MAX -> plain.largest();
        };
    for (Map.Entry<String, Double> parameter : fixed.entrySet()) {
      curve = curve.fix(parameter.getKey(), parameter.getValue());
    }
    if (errors != null) {
      curve = curve.sigma(errors);
    }
    double[] weights = dataset.weights();
    return solve
        .configure(weights == null ? curve : curve.weights(weights))
        .seed(seed)
        .solver(solve.solver(Curve.SOLVERS));
  }
}
