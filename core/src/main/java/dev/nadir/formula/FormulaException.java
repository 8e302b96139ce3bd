package dev.nadir.formula;

/** Text that is no formula. The message shows the place, with a caret under it. */
public final class FormulaException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int CONTEXT = 40;

  private final int position;

  /** Describes a problem at an index of the text. */
  public FormulaException(String text, int position, String problem) {
    super("at character " + (position + 1) + ": " + problem + excerpt(text, position));
    this.position = position;
  }

  private static String excerpt(String text, int position) {
    int from = Math.max(0, position - CONTEXT);
    String line = text.substring(from, Math.min(text.length(), position + CONTEXT));
    return "\n  " + line.replaceAll("\\p{Cc}", " ") + "\n  " + " ".repeat(position - from) + "^";
  }

  /** Returns the index of the offending character, or the text's length if it ended too soon. */
  public int position() {
    return position;
  }
}
