package dev.nadir.simd;

import static dev.nadir.simd.Lanes.SPECIES;
import static dev.nadir.simd.Lanes.WIDTH;

import dev.nadir.kernel.Term.Op;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * One small loop per operation of a fused program, over whole vectors. The compiler emits vector
 * instructions only for an operator that is a constant, so the loops cannot be shared.
 */
final class TermLoops {
  private TermLoops() {}

  static void apply(
      Op op, double[] x, int xAt, double[] y, int yAt, double[] out, int at, int end) {
    switch (op) {
      case ADD -> add(x, xAt, y, yAt, out, at, end);
      case SUBTRACT -> subtract(x, xAt, y, yAt, out, at, end);
      case MULTIPLY -> multiply(x, xAt, y, yAt, out, at, end);
      case DIVIDE -> divide(x, xAt, y, yAt, out, at, end);
      case MIN -> smaller(x, xAt, y, yAt, out, at, end);
      case MAX -> larger(x, xAt, y, yAt, out, at, end);
      case NEGATE -> negate(x, xAt, out, at, end);
      case ABS -> abs(x, xAt, out, at, end);
      case SQRT -> sqrt(x, xAt, out, at, end);
      case EXP -> exp(x, xAt, out, at, end);
      case LOG -> log(x, xAt, out, at, end);
      case LOG1P -> log1p(x, xAt, out, at, end);
      default -> throw new AssertionError(op);
    }
  }

  private static void add(double[] x, int xAt, double[] y, int yAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .add(DoubleVector.fromArray(SPECIES, y, yAt + i))
          .intoArray(out, at + i);
    }
  }

  private static void subtract(
      double[] x, int xAt, double[] y, int yAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .sub(DoubleVector.fromArray(SPECIES, y, yAt + i))
          .intoArray(out, at + i);
    }
  }

  private static void multiply(
      double[] x, int xAt, double[] y, int yAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .mul(DoubleVector.fromArray(SPECIES, y, yAt + i))
          .intoArray(out, at + i);
    }
  }

  private static void divide(
      double[] x, int xAt, double[] y, int yAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .div(DoubleVector.fromArray(SPECIES, y, yAt + i))
          .intoArray(out, at + i);
    }
  }

  private static void smaller(
      double[] x, int xAt, double[] y, int yAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .min(DoubleVector.fromArray(SPECIES, y, yAt + i))
          .intoArray(out, at + i);
    }
  }

  private static void larger(
      double[] x, int xAt, double[] y, int yAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .max(DoubleVector.fromArray(SPECIES, y, yAt + i))
          .intoArray(out, at + i);
    }
  }

  private static void negate(double[] x, int xAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i).neg().intoArray(out, at + i);
    }
  }

  private static void abs(double[] x, int xAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i).abs().intoArray(out, at + i);
    }
  }

  private static void sqrt(double[] x, int xAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i).sqrt().intoArray(out, at + i);
    }
  }

  private static void exp(double[] x, int xAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .lanewise(VectorOperators.EXP)
          .intoArray(out, at + i);
    }
  }

  private static void log(double[] x, int xAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .lanewise(VectorOperators.LOG)
          .intoArray(out, at + i);
    }
  }

  private static void log1p(double[] x, int xAt, double[] out, int at, int end) {
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, xAt + i)
          .lanewise(VectorOperators.LOG1P)
          .intoArray(out, at + i);
    }
  }
}
