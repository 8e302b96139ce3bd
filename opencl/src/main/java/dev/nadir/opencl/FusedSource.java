package dev.nadir.opencl;

import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import java.util.List;

/** Translates a fused program to OpenCL C. Operand k is ok, parameter k is pk, term k is tk. */
final class FusedSource {
  private FusedSource() {}

  static String of(Fused program) {
    StringBuilder c =
        new StringBuilder(
            "__kernel void fused(int n, __global const real *scalars, __global real *partial");
    for (int k = 0; k < program.operandTypes().size(); k++) {
      c.append(program.operandTypes().get(k) == Vector.class ? ", __global real *o" : ", int o")
          .append(k);
    }
    for (int k = 0; k < program.parameterCount(); k++) {
      c.append(", real p").append(k);
    }
    c.append(") {\n__local real shared[GROUP];\n");
    StringBuilder body = new StringBuilder("EACH_INDEX(i, n) {\n");
    StringBuilder ending = new StringBuilder();
    List<Term> terms = program.terms();
    for (int t = 0; t < terms.size(); t++) {
      body.append("real t" + t + " = " + expression(terms.get(t), terms) + ";\n");
    }
    for (int o = 0; o < program.outputs().size(); o++) {
      Fused.Output output = program.outputs().get(o);
      String value = "t" + terms.indexOf(output.value());
      String total = "r" + o;
      if (output.sink() == Fused.Sink.STORE) {
        body.append("o" + output.slot() + "[i] = " + value + ";\n");
        continue;
      }
      boolean largest = output.sink() == Fused.Sink.MAX;
      c.append("real " + total + (largest ? " = -INFINITY;\n" : " = 0;\n"));
      body.append(
          total
              + (largest ? " = LARGER(" + total + ", " + value + ");\n" : " += " + value + ";\n"));
      ending.append(total + " = reduce(" + total + (largest ? ", 1" : ", 0") + ", shared);\n");
      ending.append(
          "if (get_local_id(0) == 0) partial["
              + o
              + " * get_num_groups(0) + get_group_id(0)] = "
              + total
              + ";\n");
    }
    return c.append(body).append("}\n").append(ending).append("}\n").toString();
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
