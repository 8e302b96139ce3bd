package dev.nadir.kernel.internal;

import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Operand;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Term.Op;
import dev.nadir.kernel.Vector;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * A fused program as one Java loop in a hidden class. The JIT keeps its terms in registers and
 * vectorises it, which is several times as fast as the {@link Interpreter} and gives the same bits.
 */
final class CompiledLoop {
  /** C2 vectorises no loop with one of these, or with a sum, so the interpreter's kernels win. */
  private static final Set<Op> NOT_VECTORISED =
      EnumSet.of(Op.INDEX, Op.EXP, Op.LOG, Op.LOG1P, Op.IF_LESS);

  private static final int CHUNK = 1 << 16;

  private final List<Term> terms;
  private final MethodHandle loop;

  static boolean suits(Fused program) {
    for (Fused.Output output : program.outputs()) {
      if (output.sink() != Fused.Sink.STORE) {
        return false;
      }
    }
    for (Term term : program.terms()) {
      if (NOT_VECTORISED.contains(term.op())) {
        return false;
      }
    }
    return LoopClassFile.fits(program);
  }

  CompiledLoop(Fused program) {
    terms = program.terms();
    try {
      MethodHandles.Lookup body =
          MethodHandles.lookup().defineHiddenClass(LoopClassFile.of(program), true);
      MethodType type = MethodType.fromMethodDescriptorString(LoopClassFile.DESCRIPTOR, null);
      loop = body.findStatic(body.lookupClass(), LoopClassFile.METHOD, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot define the loop of a fused program", e);
    }
  }

  void run(CpuBackend backend, int size, Operand[] operands, double[] parameters) {
    double[][] arrays = new double[operands.length][];
    for (int slot = 0; slot < arrays.length; slot++) {
      if (operands[slot] instanceof Vector vector) {
        arrays[slot] = vector.buffer();
      }
    }
    double[] numbers = new double[terms.size()];
    for (int t = 0; t < numbers.length; t++) {
      Term term = terms.get(t);
      numbers[t] =
          switch (term.op()) {
            case PARAMETER -> parameters[term.slot()];
            case SCALAR -> ((Scalar) operands[term.slot()]).get();
            default -> term.constant();
          };
    }
    Parallel.forEach(
        (int) ((size + (long) CHUNK - 1) / CHUNK),
        backend.threadsFor((long) size * operands.length / 2),
        chunk -> over(arrays, numbers, chunk * CHUNK, Math.min(CHUNK, size - chunk * CHUNK)));
  }

  private void over(double[][] arrays, double[] numbers, int from, int count) {
    try {
      loop.invokeExact(arrays, numbers, from, from + count);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("the loop throws nothing checked", e);
    }
  }
}
