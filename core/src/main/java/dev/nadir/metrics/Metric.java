package dev.nadir.metrics;

import java.util.Locale;

/** A measure of predictions against their targets. Rows count by their weights. */
public enum Metric {
  /** The root of the mean squared error; for several targets, the mean of theirs. */
  RMSE("rmse", "RMSE", false),
  /** The share of the targets' variance that is explained; for several, the mean of theirs. */
  R_SQUARED("rSquared", "R²", true),
  /** The mean absolute error. */
  MAE("mae", "MAE", false),
  /** The share of the rows whose likeliest class is right. */
  ACCURACY("accuracy", "accuracy", true),
  /** Minus the mean logarithm of the probability of the right class. */
  LOG_LOSS("logLoss", "log loss", false),
  /** The area under the ROC curve; for more classes, the mean of each against the rest. */
  AUC("auc", "AUC", true),
  /** One less the deviance over that of the best constant prediction. */
  DEVIANCE_EXPLAINED("devianceExplained", "deviance explained", true),
  /** Harrell's C: the share of the comparable pairs in which the higher risk fails first. */
  CONCORDANCE("concordance", "concordance", true),
  /** The mean of the loss that is fitted, without the penalty. */
  LOSS("loss", "loss", false);
  private final String key, label;
  private final boolean higherIsBetter;

  Metric(String key, String label, boolean higherIsBetter) {
    this.key = key;
    this.label = label;
    this.higherIsBetter = higherIsBetter;
  }

  /** Returns its name for {@code --metric}, such as {@code log-loss}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns its key in JSON, such as {@code logLoss}. */
  public String key() {
    return key;
  }

  /** Returns its name in a sentence. */
  public String label() {
    return label;
  }

  /** Returns whether a better model has a higher value. */
  public boolean higherIsBetter() {
    return higherIsBetter;
  }
}
