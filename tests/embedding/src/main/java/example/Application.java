package example;

import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.model.Fit;
import dev.nadir.model.Lasso;
import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Takes a file and backends' names; on each backend it fits, saves, loads and predicts. */
public final class Application {
  private Application() {}

  public static void main(String[] args) throws IOException {
    Path file = Path.of(args[0]);
    double[][] x = {{1}, {2}, {3}, {4}};
    double[] y = {2, 4, 6, 8};
    for (String backend : Arrays.copyOfRange(args, 1, args.length)) {
      try {
        Fit fit =
            Lasso.of(x, y)
                .standardize(false)
                .lambda(0.5)
                .on(backend, BackendOptions.defaults())
                .fit();
        SavedModel.of(fit, List.of("x")).save(file);
        double prediction = SavedModel.load(file).predict(Map.of("x", 10));
        System.out.printf(Locale.ROOT, "%s predicts %.3f%n", fit.summary().backend(), prediction);
      } catch (BackendException e) {
        System.out.println(backend + " is refused: " + e.getMessage());
      }
    }
  }
}
