package dev.nadir.opencl;

import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import java.util.List;

/**
 * Translates a fused program to OpenCL C. Operand k is ok, parameter k is pk, term k is tk.
 *
 * <p>The kernel {@code fused} leaves each task's share of the reductions in {@code partial}, and
 * one launch of {@code finish} combines them all. A single task needs none.
 */
final class FusedSource {
  private static final String SHARED = "int n, __global real *scalars, __global real *partial";

  private FusedSource() {}

  static String of(Fused program) {
    List<Fused.Output> reductions =
        program.outputs().stream().filter(output -> output.sink() != Fused.Sink.STORE).toList();
    return fused(program, reductions) + finish(reductions);
  }

  private static String fused(Fused program, List<Fused.Output> reductions) {
    StringBuilder c = new StringBuilder("KERNEL fused(TASKS, " + SHARED);
    for (int k = 0; k < program.operandTypes().size(); k++) {
      c.append(program.operandTypes().get(k) == Vector.class ? ", __global real *o" : ", int o")
          .append(k);
    }
    for (int k = 0; k < program.parameterCount(); k++) {
      c.append(", real p").append(k);
    }
    c.append(beginning(reductions));
    List<Term> terms = program.terms();
    for (int t = 0; t < terms.size(); t++) {
      c.append("real t" + t + " = " + expression(terms.get(t), terms) + ";\n");
    }
    for (Fused.Output output : program.outputs()) {
      String value = "t" + terms.indexOf(output.value());
      c.append(
          output.sink() == Fused.Sink.STORE
              ? "o" + output.slot() + "[i] = " + value + ";\n"
              : include(output, value));
    }
    // Every item has read its scalars before one is replaced.
    c.append(
        reductions.isEmpty()
            ? "}\n"
            : "}\n#if GPU_SHAPE\nbarrier(CLK_GLOBAL_MEM_FENCE);\n#endif\n");
    for (int k = 0; k < reductions.size(); k++) {
      Fused.Output output = reductions.get(k);
      c.append(
          reduce(
              output,
              "*(tasks == 1 ? scalars + o"
                  + output.slot()
                  + " : partial + "
                  + k
                  + " * tasks + TASK)"));
    }
    return c.append("}\n").toString();
  }

  private static String finish(List<Fused.Output> reductions) {
    StringBuilder c = new StringBuilder("KERNEL finish(TASKS, " + SHARED);
    reductions.forEach(output -> c.append(", int o").append(output.slot()));
    c.append(beginning(reductions));
    for (int k = 0; k < reductions.size(); k++) {
      c.append(include(reductions.get(k), "partial[" + k + " * n + i]"));
    }
    c.append("}\n");
    reductions.forEach(output -> c.append(reduce(output, "scalars[o" + output.slot() + "]")));
    return c.append("}\n").toString();
  }

  /** Ends the parameters, declares the total rk of each scalar ok, and opens the loop. */
  private static String beginning(List<Fused.Output> reductions) {
    StringBuilder c = new StringBuilder(") {\n__local real shared[GROUP];\n");
    for (Fused.Output output : reductions) {
      c.append("real r" + output.slot() + (isLargest(output) ? " = -INFINITY;\n" : " = 0;\n"));
    }
    return c.append("EACH_INDEX(i, n) {\n").toString();
  }

  private static boolean isLargest(Fused.Output output) {
    return output.sink() == Fused.Sink.MAX;
  }

  private static String include(Fused.Output output, String value) {
    String total = "r" + output.slot();
    return total
        + (isLargest(output)
            ? " = LARGER(" + total + ", " + value + ");\n"
            : " += " + value + ";\n");
  }

  private static String reduce(Fused.Output output, String target) {
    String total = "r" + output.slot();
    return total
        + " = reduce("
        + total
        + ", "
        + (isLargest(output) ? 1 : 0)
        + ", GROUP, shared);\n"
        + "if (ITEM == 0) "
        + target
        + " = "
        + total
        + ";\n";
  }

  private static String expression(Term term, List<Term> terms) {
    List<String> in =
        term.arguments().stream().map(argument -> "t" + terms.indexOf(argument)).toList();
    String call = "(" + String.join(", ", in) + ")";
    return switch (term.op()) {
      case VECTOR -> "o" + term.slot() + "[i]";
      case SCALAR -> "scalars[o" + term.slot() + "]";
      case PARAMETER -> "p" + term.slot();
      case CONSTANT -> literal(term.constant());
      case INDEX -> "i";
      case ADD -> String.join(" + ", in);
      case SUBTRACT -> String.join(" - ", in);
      case MULTIPLY -> String.join(" * ", in);
      case DIVIDE -> String.join(" / ", in);
      case MIN -> "SMALLER" + call;
      case MAX -> "LARGER" + call;
      case NEGATE -> "-" + call;
      case ABS -> "fabs" + call;
      case SQRT -> "sqrt" + call;
      case EXP -> "exp" + call;
      case LOG -> "log" + call;
      case LOG1P -> "log1p" + call;
      case IF_LESS -> in.get(0) + " < " + in.get(1) + " ? " + in.get(2) + " : " + in.get(3);
    };
  }

  /** A device without doubles must not see a double literal, so both forms are given as bits. */
  private static String literal(double value) {
    return "LITERAL(0x"
        + Integer.toHexString(Float.floatToIntBits((float) value))
        + "U, 0x"
        + Long.toHexString(Double.doubleToLongBits(value))
        + "UL)";
  }
}
