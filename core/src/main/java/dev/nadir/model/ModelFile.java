package dev.nadir.model;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.nadir.glm.family.Link;
import dev.nadir.internal.JsonText;
import dev.nadir.internal.Require;
import dev.nadir.solve.Status;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON form of a {@link SavedModel}, which docs/formats.md specifies. */
final class ModelFile {
  private static final String FORMAT = "nadir-model", LOGISTIC = "logistic";
  private static final int LATEST_VERSION = 2;

  private ModelFile() {}

  static void write(SavedModel model, OutputStream out) throws IOException {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("format", FORMAT);
    fields.put("version", version(model));
    // Release 0.1.0 refuses unknown fields, and must still open a converged model.
    if (model.status() != Status.CONVERGED) {
      fields.put("status", model.status().id());
    }
    fields.put("fillsMissing", model.fillsMissing());
    fields.put("firstIndex", model.firstIndex());
    if (model.loss().equals(LOGISTIC)) {
      fields.put("classes", model.classes());
    }
    if (model.loss != null) {
      fields.put("loss", model.loss());
      model.quantile().ifPresent(quantile -> fields.put("quantile", quantile));
    }
    model.predictor.describe(fields);
    JsonText.write(fields, new OutputStreamWriter(out, StandardCharsets.UTF_8));
  }

  /** Returns the earliest version that holds the model. Version 1 fills every column or none. */
  private static int version(SavedModel model) {
    boolean fillsSome =
        model.fillsMissing() && !model.columns().stream().allMatch(Column::hasMeans);
    return Math.max(fillsSome || model.loss != null ? 2 : 1, model.predictor.formatVersion());
  }

  static SavedModel read(InputStream in) throws IOException {
    try {
      return read(JsonFields.parse(in));
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw damaged("it is not valid JSON" + place, e);
    } catch (IllegalArgumentException | CharConversionException e) {
      throw damaged(String.valueOf(e.getMessage()), e);
    }
  }

  private static IOException damaged(String cause, Exception e) {
    return new IOException(
        "not a Nadir model, or a damaged one: "
            + cause.lines().findFirst().orElse("").replaceAll("\\p{Cntrl}", "?")
            + "; save the model again",
        e);
  }

  private static SavedModel read(JsonFields fields) throws IOException {
    Require.that(fields.text("format").equals(FORMAT), "'format' must be " + FORMAT);
    double version = fields.number("version");
    if (version > LATEST_VERSION) {
      throw new IOException(
          "the model has format version "
              + (long) Math.ceil(version)
              + ", but this release reads up to version "
              + LATEST_VERSION
              + "; upgrade Nadir");
    }

    Predictor predictor =
        switch (fields.text("kind")) {
          case "linear" -> LinearPredictor.read(fields);
          case "outputs" -> MultiPredictor.read(fields);
          case "curve" -> CurvePredictor.read(fields);
          default -> throw new IllegalArgumentException("'kind' must be linear, outputs or curve");
        };
    double firstIndex = fields.number("firstIndex");
    Require.that(firstIndex == 0 || firstIndex == 1, "'firstIndex' must be 0 or 1");
    SavedModel model =
        SavedModel.of(predictor, loss(fields, predictor))
            .fillsMissing(fields.flag("fillsMissing"))
            .firstIndex((int) firstIndex);
    int least = version(model);
    Require.that(version >= least && version == Math.rint(version), "'version' must be " + least);
    if (model.loss().equals(LOGISTIC)) {
      model = model.classes(fields.texts("classes"));
    }
    if (fields.has("status")) {
      model = model.status(status(fields.text("status")));
    }
    fields.requireAllRead();
    return model;
  }

  private static SavedModel.@Nullable RecordedLoss loss(JsonFields fields, Predictor predictor) {
    if (!fields.has("loss")) {
      return null;
    }
    String id = fields.text("loss");
    boolean quantile = id.equals(SavedModel.QUANTILE);
    Require.that(
        predictor instanceof LinearPredictor linear
            && (quantile
                ? linear.link == Link.IDENTITY
                : linear.link == Link.LOG && List.of("poisson", "gamma", "cox").contains(id)),
        "'loss' cannot be '" + id + "' with this kind and link");
    return new SavedModel.RecordedLoss(
        id,
        quantile
            ? Require.strictlyBetween("'quantile'", fields.number("quantile"), 0, 1)
            : Double.NaN);
  }

  private static Status status(String id) {
    return Arrays.stream(Status.values())
        .filter(status -> status.id().equals(id))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("'status' cannot be '" + id + "'"));
  }
}
