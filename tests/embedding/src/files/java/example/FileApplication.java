package example;

import dev.nadir.io.DataFile;
import dev.nadir.io.Dataset;
import dev.nadir.model.Fit;
import dev.nadir.model.Lasso;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/** Takes a table with the columns x and y; it reads that, fits and predicts. */
public final class FileApplication {
  private FileApplication() {}

  public static void main(String[] args) {
    Dataset data = DataFile.of(Path.of(args[0])).target("y").read();
    Fit fit = Lasso.of(data.features(), data.target()).standardize(false).lambda(0.5).fit();
    double prediction = data.model(fit).predict(Map.of("x", 10));
    System.out.printf(Locale.ROOT, "%s predicts %.3f%n", data.names(), prediction);
  }
}
