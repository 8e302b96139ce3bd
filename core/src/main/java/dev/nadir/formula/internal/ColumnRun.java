package dev.nadir.formula.internal;

import dev.nadir.kernel.Term;
import dev.nadir.kernel.internal.ArrayKernels;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/**
 * Runs a program over columns, a block of rows at a time: each node is one kernel loop. The first
 * variables are single numbers, and whatever depends on those alone is computed once.
 */
public final class ColumnRun {
  private static final Map<Operation, Term.Op> KERNELS = new EnumMap<>(Operation.class);

  static {
    for (Term.Op op : Term.Op.values()) {
      for (Operation operation : Operation.values()) {
        if (operation.name().equals(op.name())) {
          KERNELS.put(operation, op);
        }
      }
    }
  }

  private final Program program;
  private final ArrayKernels kernels;
  private final double[][] columns;
  private final int numbers, height;
  private final boolean[] varies, needsBlock;
  private final double[] blocks, singles;

  /** Variable {@code numbers + c} is column c; a block has at most {@code height} rows. */
  public ColumnRun(
      Program program, ArrayKernels kernels, int numbers, double[][] columns, int height) {
    this.program = program;
    this.kernels = kernels;
    this.numbers = numbers;
    this.columns = columns;
    this.height = height;
    varies = new boolean[program.size()];
    needsBlock = new boolean[program.size()];
    for (int k = 0; k < varies.length; k++) {
      Node node = program.nodes[k];
      if (node.operation().isLeaf()) {
        varies[k] = node.first() >= numbers;
      } else if (varies[node.first()] || varies[node.second()]) {
        varies[k] = true;
        needsBlock[node.first()] = true;
        needsBlock[node.second()] = true;
      }
    }
    for (int output : program.outputs) {
      needsBlock[output] = true;
    }
    blocks = new double[Math.multiplyExact(program.size(), height)];
    singles = new double[program.size()];
  }

  public void setNumbers(double[] values) {
    for (int k = 0; k < varies.length; k++) {
      if (!varies[k]) {
        singles[k] = Program.valueOf(program.nodes[k], values, singles);
        Arrays.fill(blocks, k * height, (needsBlock[k] ? k + 1 : k) * height, singles[k]);
      }
    }
  }

  /** Writes each output, for {@code count} rows from {@code first}, to the start of its array. */
  public void run(int first, int count, double[][] outputs) {
    compute(first, count, false);
    double total = 0;
    for (int output : program.outputs) {
      total += kernels.sum(blocks, output * height, count);
    }
    if (Double.isNaN(total)) {
      // Perhaps zero met infinity in the chain rule, where the plain product is wrong.
      compute(first, count, true);
    }
    for (int o = 0; o < program.outputs.length; o++) {
      System.arraycopy(blocks, program.outputs[o] * height, outputs[o], 0, count);
    }
  }

  private void compute(int first, int count, boolean careful) {
    for (int k = 0; k < varies.length; k++) {
      if (!varies[k]) {
        continue;
      }
      Node node = program.nodes[k];
      Operation operation = node.operation();
      int a = node.first() * height, b = node.second() * height, out = k * height;
      Term.Op kernel =
          operation == Operation.CHAIN && !careful ? Term.Op.MULTIPLY : KERNELS.get(operation);
      if (operation == Operation.VARIABLE) {
        System.arraycopy(columns[node.first() - numbers], first, blocks, out, count);
      } else if (kernel != null) {
        kernels.apply(kernel, blocks, a, blocks, b, blocks, out, count);
      } else {
        for (int i = 0; i < count; i++) {
          blocks[out + i] = operation.apply(blocks[a + i], blocks[b + i]);
        }
      }
    }
  }
}
