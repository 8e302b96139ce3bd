package dev.nadir.kernel;

import java.util.List;

/** An expression in a {@link Fused} program, evaluated once per index. */
public final class Term {
  /** What a term computes from its arguments. */
  public enum Op {
    /** The entry, before any store, of the vector that is operand {@link #slot()}. */
    VECTOR,
    /** The value, before the run, of the scalar that is operand {@link #slot()}. */
    SCALAR,
    /** Parameter {@link #slot()} of the run. */
    PARAMETER,
    /** The number {@link #constant()}. */
    CONSTANT,
    /** The index. Exact up to 2²⁴ on a single-precision device. */
    INDEX,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    /** As {@link Math#min}: NaN if either argument is. */
    MIN,
    /** As {@link Math#max}: NaN if either argument is. */
    MAX,
    NEGATE,
    ABS,
    SQRT,
    EXP,
    LOG,
    LOG1P,
    /** The third argument if the first is less than the second, else the fourth. */
    IF_LESS
  }

  private final Op op;
  private final List<Term> arguments;
  private final int slot;
  private final double constant;

  Term(Op op, int slot, double constant, Term... arguments) {
    this.op = op;
    this.slot = slot;
    this.constant = constant;
    this.arguments = List.of(arguments);
  }

  /** Returns a constant. */
  public static Term of(double constant) {
    return new Term(Op.CONSTANT, -1, constant);
  }

  /** Returns the index of the entry being computed. */
  public static Term index() {
    return apply(Op.INDEX);
  }

  private static Term apply(Op op, Term... arguments) {
    return new Term(op, -1, 0, arguments);
  }

  /** Returns the operation. */
  public Op op() {
    return op;
  }

  /** Returns the operation's arguments. */
  public List<Term> arguments() {
    return arguments;
  }

  /** Returns the position of the operand or parameter that this term reads. */
  public int slot() {
    return slot;
  }

  /** Returns the value of a constant. */
  public double constant() {
    return constant;
  }

  /** Returns this + other. */
  public Term plus(Term other) {
    return apply(Op.ADD, this, other);
  }

  /** Returns this − other. */
  public Term minus(Term other) {
    return apply(Op.SUBTRACT, this, other);
  }

  /** Returns this · other. */
  public Term times(Term other) {
    return apply(Op.MULTIPLY, this, other);
  }

  /** Returns this / other. */
  public Term over(Term other) {
    return apply(Op.DIVIDE, this, other);
  }

  /** Returns the smaller of this and other. */
  public Term min(Term other) {
    return apply(Op.MIN, this, other);
  }

  /** Returns the larger of this and other. */
  public Term max(Term other) {
    return apply(Op.MAX, this, other);
  }

  /** Returns −this. */
  public Term negate() {
    return apply(Op.NEGATE, this);
  }

  /** Returns the magnitude. */
  public Term abs() {
    return apply(Op.ABS, this);
  }

  /** Returns the square root. */
  public Term sqrt() {
    return apply(Op.SQRT, this);
  }

  /** Returns the exponential. */
  public Term exp() {
    return apply(Op.EXP, this);
  }

  /** Returns the natural logarithm. */
  public Term log() {
    return apply(Op.LOG, this);
  }

  /** Returns log(1 + this). */
  public Term log1p() {
    return apply(Op.LOG1P, this);
  }

  /** Returns {@code then} where this is less than {@code bound}, else {@code otherwise}. */
  public Term ifLess(Term bound, Term then, Term otherwise) {
    return apply(Op.IF_LESS, this, bound, then, otherwise);
  }

  /** Returns this². */
  public Term squared() {
    return times(this);
  }

  /** Returns this, moved into the interval. */
  public Term clamp(Term lower, Term upper) {
    return max(lower).min(upper);
  }

  /** Returns this with its magnitude reduced by {@code threshold}, stopping at zero. */
  public Term softThreshold(Term threshold) {
    return minus(clamp(threshold.negate(), threshold));
  }
}
