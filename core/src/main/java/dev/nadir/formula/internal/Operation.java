package dev.nadir.formula.internal;

/** What a node of a {@link Graph} computes from up to two earlier nodes. */
enum Operation {
  CONSTANT,
  VARIABLE,
  ADD,
  SUBTRACT,
  MULTIPLY,
  /** A product in the chain rule: a factor of zero wins over an infinite one. */
  CHAIN,
  DIVIDE,
  POWER,
  MIN,
  MAX,
  ATAN2,
  /** 1 if the first argument is less than the second, else 0. */
  LESS,
  NEGATE,
  ABS,
  SIGN,
  SQRT,
  CBRT,
  EXP,
  EXPM1,
  LOG,
  LOG1P,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  SINH,
  COSH,
  TANH,
  ERF,
  LGAMMA,
  /** The first derivative of {@link #LGAMMA}; formulas cannot name it. */
  DIGAMMA,
  /** The second derivative of {@link #LGAMMA}; formulas cannot name it. */
  TRIGAMMA;

  /** Applies the operation; one of a single argument ignores b. */
  double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case CHAIN -> a == 0 || b == 0 ? 0 : a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ATAN2 -> Math.atan2(a, b);
      case LESS -> a < b ? 1 : 0;
      case NEGATE -> -a;
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
      case SQRT -> Math.sqrt(a);
      case CBRT -> Math.cbrt(a);
      case EXP -> Math.exp(a);
      case EXPM1 -> Math.expm1(a);
      case LOG -> Math.log(a);
      case LOG1P -> Math.log1p(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case ERF -> ErrorFunction.erf(a);
      case LGAMMA -> GammaFunction.logGamma(a);
      case DIGAMMA -> GammaFunction.digamma(a);
      case TRIGAMMA -> GammaFunction.trigamma(a);
      case CONSTANT, VARIABLE -> throw new AssertionError(this);
    };
  }

  boolean isLeaf() {
    return this == CONSTANT || this == VARIABLE;
  }

  boolean isBinary() {
    return compareTo(ADD) >= 0 && compareTo(LESS) <= 0;
  }
}
