package dev.nadir.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** All that a model holds beside its parameters. The coefficients are dense, for fast products. */
@DefaultSerializer(JavaSerializer.class) // Kryo cannot copy the fields of a record.
record LinearFit(Vector coefficients, double intercept, FitSummary summary)
    implements Serializable {
  double margin(@Nullable Vector features) {
    if (features == null || features.size() != coefficients.size()) {
      throw new IllegalArgumentException(
          "the model takes vectors of "
              + coefficients.size()
              + " features, but one "
              + (features == null ? "is null" : "has " + features.size()));
    }
    return coefficients.dot(features) + intercept;
  }
}
