package dev.nadir.formula.internal;

import org.jspecify.annotations.Nullable;

/**
 * One step of a computation. An operation of one argument has it twice; a variable keeps its number
 * in {@code first}.
 */
record Node(Operation operation, int first, int second, double constant) {
  // Written out because the generated methods take a short command 30 ms to link.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Node node
        && operation == node.operation
        && first == node.first
        && second == node.second
        && Double.compare(constant, node.constant) == 0;
  }

  @Override
  public int hashCode() {
    return ((operation.hashCode() * 31 + first) * 1_000_003 + second) * 31
        + Double.hashCode(constant);
  }
}
