package dev.nadir.io;

/** What stands between the cells of a line. */
public enum Separator {
  COMMA,
  SEMICOLON,
  TAB,
  PIPE,
  /** Any run of spaces and tabs. */
  SPACE
}
