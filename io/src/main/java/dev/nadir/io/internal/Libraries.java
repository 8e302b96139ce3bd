package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import java.io.IOException;
import java.util.List;

/** Calls the libraries that decode files, and turns their failures into refusals. */
public final class Libraries {
  private static final int MAX_DETAIL = 120;

  private Libraries() {}

  /** Decodes a part of a file. */
  @FunctionalInterface
  public interface Decoding<T> {
    T run() throws IOException;
  }

  /** Refuses the file unless the optional library that has this class is there. */
  static void require(Input input, String className, String artifact) throws IOException {
    try {
      Class<?> found = Class.forName(className, false, Libraries.class.getClassLoader());
      // Parquet's jars share packages, so they cannot be modules that this one requires.
      Libraries.class.getModule().addReads(found.getModule());
    } catch (ClassNotFoundException | LinkageError absent) {
      throw refusal(
          input,
          "it is " + input.format().noun + "; to read it, add " + artifact + " to the class path",
          absent);
    }
  }

  /**
   * Runs a decoder on bytes that may be damaged. Decoders allocate and recurse as the file tells
   * them to, so their errors are the file's too.
   *
   * @param noun what is decoded, such as "the workbook"
   */
  public static <T> T decode(Input input, String noun, Decoding<T> decoding) {
    try {
      return decoding.run();
    } catch (DataException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException e) {
      throw refusal(
          input, noun + " is damaged or cut short (" + detail(e) + "); write it again", e);
    } catch (StackOverflowError e) {
      throw refusal(input, noun + " is damaged, or nested too deeply", e);
    } catch (OutOfMemoryError e) {
      throw refusal(input, noun + " is damaged, or needs a larger heap; see {heap}", e);
    } catch (LinkageError e) {
      throw refusal(input, "a library that reads " + noun + " did not load (" + detail(e) + ")", e);
    }
  }

  private static String detail(Throwable failure) {
    String message = failure.getMessage();
    String line = message == null ? "no detail" : message.lines().findFirst().orElse("");
    return line.substring(0, Math.min(line.length(), MAX_DETAIL)).replaceAll("[{}\\p{Cntrl}]", "?");
  }

  private static DataException refusal(Input input, String message, Throwable cause) {
    return new DataException(List.of(input.fault(message)), cause);
  }
}
