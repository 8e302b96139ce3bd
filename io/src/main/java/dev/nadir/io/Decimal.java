package dev.nadir.io;

/** The decimal mark. The other one may group thousands. */
public enum Decimal {
  /** 1,234.5 */
  POINT,
  /** 1.234,5 */
  COMMA
}
