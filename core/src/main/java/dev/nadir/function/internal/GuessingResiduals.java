package dev.nadir.function.internal;

import java.util.Random;
import java.util.function.BiFunction;

/** The residuals of a formula, which can guess its parameters from their data. */
public interface GuessingResiduals extends StreamedResiduals {
  /**
   * Returns a source of starts: it copies a point, and replaces each NaN by a random value whose
   * size suits the parameter's place in the formula and the ranges of the columns.
   */
  BiFunction<double[], Random, double[]> guesses();
}
