package dev.nadir.function;

/**
 * A function that reads only some of the variables. Given as a constraint or a residual, it lets a
 * solver work in time and memory proportional to their number.
 *
 * <pre>{@code
 * Smooth link = SparseSmooth.of(functionOfTwo, 17, 18);
 * }</pre>
 */
public interface SparseSmooth extends Smooth {
  /** Returns the indices of the variables that it reads, each once. */
  int[] variables();

  /** Returns the same function of those variables alone, in their order. */
  Smooth local();

  /** Applies a function to these variables. If it is {@link TwiceSmooth}, so is the result. */
  static SparseSmooth of(Smooth local, int... variables) {
    return local instanceof TwiceSmooth twice
        ? new Embedded.Twice(twice, variables)
        : new Embedded(local, variables);
  }
}
