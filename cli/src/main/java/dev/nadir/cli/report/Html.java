package dev.nadir.cli.report;

/** Puts text into a page so that it can never be markup. */
final class Html {
  private static final int KEPT_AT_EACH_END = 24;

  private Html() {}

  static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  /** A long name loses its middle, since similar names mostly differ at one end. Hover shows it. */
  static String label(String cssClass, String text) {
    String shown = text;
    if (text.codePointCount(0, text.length()) > 2 * KEPT_AT_EACH_END + 1) {
      shown =
          text.substring(0, text.offsetByCodePoints(0, KEPT_AT_EACH_END))
              + "\u2026"
              + text.substring(text.offsetByCodePoints(text.length(), -KEPT_AT_EACH_END));
    }
    return "<span class=\"label %s\" title=\"%s\">%s</span>"
        .formatted(cssClass, escape(text), escape(shown));
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
