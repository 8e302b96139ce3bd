package dev.nadir.cli.data;

import dev.nadir.cli.shell.BadInput;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** A file or standard input, unzipped and decoded as its first bytes say. */
public final class Input implements Closeable {
  static final int SAMPLE_BYTES = 1 << 18;

  /** What the readers decided on the way. */
  public final List<String> notes = new ArrayList<>();

  final String name;
  public final InputStream bytes;
  private final byte[] head;

  /** Reads an open file. */
  @FunctionalInterface
  public interface Reading<T> {
    T from(Input input) throws IOException;
  }

  /** Opens, reads and closes a file. */
  public static <T> T read(Path file, Reading<T> reading) {
    try (Input input = new Input(file)) {
      return reading.from(input);
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput("cannot read " + file + ": " + e.getMessage(), e);
    }
  }

  private Input(Path file) throws IOException {
    boolean standard = file.toString().equals("-");
    name = standard ? "standard input" : file.toString();
    if (!standard && (!Files.exists(file) || Files.isDirectory(file))) {
      throw error(Files.exists(file) ? "this is a folder; name a file" : "there is no such file");
    }
    InputStream raw =
        new BufferedInputStream(standard ? System.in : new FileInputStream(file.toFile()), 1 << 16);
    byte[] magic = peek(raw, 2);
    boolean zipped = magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b;
    bytes = zipped ? new BufferedInputStream(new GZIPInputStream(raw, 1 << 16), 1 << 16) : raw;
    head = peek(bytes, SAMPLE_BYTES);
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] first = in.readNBytes(count);
    in.reset();
    return first;
  }

  /** Returns whether this is a NumPy array. */
  public boolean isArray() {
    return startsWith(0x93, 'N', 'U', 'M', 'P', 'Y');
  }

  private boolean startsWith(int... prefix) {
    for (int i = 0; i < prefix.length; i++) {
      if (i >= head.length || head[i] != (byte) prefix[i]) {
        return false;
      }
    }
    return true;
  }

  private Charset charset() {
    if (startsWith(0xff, 0xfe) || (head.length > 1 && head[0] != 0 && head[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if (startsWith(0xfe, 0xff) || (head.length > 1 && head[0] == 0 && head[1] != 0)) {
      return StandardCharsets.UTF_16BE;
    }
    boolean utf8 =
        !StandardCharsets.UTF_8
            .newDecoder()
            .decode(
                ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < SAMPLE_BYTES)
            .isError();
    return utf8 ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
  }

  /** Returns the first whole lines, to recognise the format by. */
  String sample() {
    String text = new String(head, charset());
    int end = head.length < SAMPLE_BYTES ? -1 : text.lastIndexOf('\n');
    return text.substring(text.startsWith("\ufeff") ? 1 : 0, end > 0 ? end : text.length());
  }

  /** Returns the text, without a byte-order mark. */
  BufferedReader text() throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(bytes, charset()), 1 << 16);
    reader.mark(1);
    if (reader.read() != '\ufeff') {
      reader.reset();
    }
    return reader;
  }

  public BadInput error(String message) {
    return new BadInput(name + ": " + message);
  }

  BadInput error(long line, String column, String message) {
    return new BadInput(name + ", line " + line + ", column " + column + ": " + message);
  }

  /** Quotes a user's text, shortened and without control characters, for a message. */
  public static String quote(String text) {
    String shown = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cntrl}", "?") + "'";
  }

  /** Quotes the first few of a list. */
  public static String quote(List<String> texts) {
    List<String> shown = texts.stream().limit(20).map(Input::quote).toList();
    return String.join(", ", shown) + (texts.size() > shown.size() ? ", ..." : "");
  }

  /** Refuses, before allocating, what the heap cannot hold. */
  void requireRoom(double needed, String what) {
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > 0.9 * heap) {
      throw error(
          what
              + " would need "
              + (long) (needed / (1 << 20))
              + " MB, but the heap has "
              + (heap >> 20)
              + " MB; raise it with -Xmx in NADIR_JAVA_OPTIONS");
    }
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }
}
