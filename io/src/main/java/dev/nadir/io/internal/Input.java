package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import dev.nadir.io.internal.binary.NpyFile;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A file or standard input, unzipped and decoded as its first bytes say. */
public final class Input implements Closeable {
  private static final int SAMPLE_BYTES = 1 << 18;
  private static final int SAMPLE_LINES = 6;
  private static final int MAX_SAMPLE_BYTES = 1 << 27;
  private static final int BUFFER_SIZE = 1 << 16;
  private static final int MAX_QUOTED_CHARACTERS = 40;
  private static final int MAX_QUOTED_ITEMS = 20;

  /** What the readers decided on the way, before its {@link Wording}. */
  public final List<String> notes = new ArrayList<>();

  public final Problems problems = new Problems();

  /** By column, the first cell that is no plain value. It is a problem if the column is used. */
  public final Map<Integer, Fault> unusable = new HashMap<>();

  final MeteredStream raw;

  public final String name;
  public final InputStream bytes;
  private final byte[] head;
  private final boolean headIsWhole;
  private final Charset charset;
  private final boolean zipped, binary;
  private final List<Closeable> resources = new ArrayList<>();
  private @Nullable Path regularFile;
  private @Nullable Format format;

  /** Reads an open file. */
  @FunctionalInterface
  public interface Reading<T> {
    T from(Input input) throws IOException;
  }

  /** Opens, reads and closes a file, and refuses it if it had any problem. */
  public static <T> T read(Path file, Reading<T> reading) {
    // Until the file is open, only gzip can find it damaged.
    boolean zipped = true;
    try (Input input = new Input(file)) {
      zipped = input.zipped;
      try {
        T result = reading.from(input);
        input.problems.check();
        return result;
      } catch (DataException refusal) {
        throw input.problems.with(refusal);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new DataException(
          List.of(new Fault(0, 0, "cannot read " + file + ": " + describe(e, zipped), List.of())),
          e);
    }
  }

  private static String describe(Exception failure, boolean zipped) {
    Throwable cause =
        failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
    return cause instanceof EOFException || cause instanceof ZipException
        ? (zipped ? "its gzip data" : "it") + " is damaged or cut short; copy it again"
        : String.valueOf(cause == null ? failure : cause.getMessage());
  }

  private Input(Path file) throws IOException {
    boolean standard = file.toString().equals("-");
    name = standard ? "standard input" : file.toString();
    if (!standard && (!Files.exists(file) || Files.isDirectory(file))) {
      throw error(Files.exists(file) ? "this is a folder; name a file" : "there is no such file");
    }
    raw = standard ? new MeteredStream(System.in, null) : MeteredStream.of(file);
    byte[] magic = peek(raw, 2);
    zipped = magic.length == 2 && magic[0] == 0x1f && magic[1] == (byte) 0x8b;
    bytes =
        zipped ? new BufferedInputStream(new GZIPInputStream(raw, BUFFER_SIZE), BUFFER_SIZE) : raw;
    regularFile = !standard && !zipped && Files.isRegularFile(file) ? file : null;
    int wanted = SAMPLE_BYTES;
    byte[] first = peek(bytes, wanted);
    binary = isBinary(first);
    // JSON is often one endless line, and its first bytes tell enough.
    boolean needsLines = !binary && !startsWith(first, "[{") && !startsWith(first, "{\"");
    while (needsLines
        && first.length == wanted
        && wanted < MAX_SAMPLE_BYTES
        && lineEnds(first) < SAMPLE_LINES) {
      wanted *= 2;
      first = peek(bytes, wanted);
    }
    head = first;
    headIsWhole = first.length < wanted;
    charset = binary ? StandardCharsets.ISO_8859_1 : Encodings.of(head, headIsWhole);
  }

  /** After Parquet's magic comes a Thrift field; after a column named PAR1 comes text. */
  private static boolean isBinary(byte[] head) {
    int next = Format.PARQUET_MAGIC.length();
    return startsWith(head, NpyFile.MAGIC)
        || startsWith(head, Format.ZIP_MAGIC)
        || (startsWith(head, Format.PARQUET_MAGIC) && head.length > next && head[next] == 0x15);
  }

  boolean isBinary() {
    return binary;
  }

  /** Returns the content as a file for random access. A stream is copied to a temporary one. */
  public Path file() throws IOException {
    if (regularFile == null) {
      Spool spool = closeLater(new Spool());
      spool.fill(this);
      regularFile = spool.path;
    }
    return regularFile;
  }

  /** Has a resource closed with this input, before those that were opened earlier. */
  public <T extends Closeable> T closeLater(T resource) {
    resources.add(resource);
    return resource;
  }

  private static int lineEnds(byte[] text) {
    int count = 0;
    for (int i = 0; i < text.length && count < SAMPLE_LINES; i++) {
      count += text[i] == '\n' || text[i] == '\r' ? 1 : 0;
    }
    return count;
  }

  private static byte[] peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] first = in.readNBytes(count);
    in.reset();
    return first;
  }

  public Format format() throws IOException {
    if (format == null) {
      format = Format.of(this);
    }
    return format;
  }

  /** Takes bytes, each as one character. */
  public boolean startsWith(String magic) {
    return startsWith(head, magic);
  }

  private static boolean startsWith(byte[] head, String magic) {
    return new String(head, 0, Math.min(head.length, magic.length()), StandardCharsets.ISO_8859_1)
        .equals(magic);
  }

  /** Returns the first whole lines, to recognise the format by. */
  public String sample() {
    String text = new String(head, charset);
    int end = headIsWhole ? -1 : Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
    return text.substring(text.startsWith("\ufeff") ? 1 : 0, end > 0 ? end : text.length());
  }

  /** Returns the text, without a byte-order mark. */
  public BufferedReader text() throws IOException {
    if (charset.equals(Encodings.WINDOWS)) {
      notes.add("the text is not UTF-8, so it is read as Windows-1252");
    }
    BufferedReader reader = new BufferedReader(new InputStreamReader(bytes, charset), BUFFER_SIZE);
    reader.mark(1);
    if (reader.read() != '\ufeff') {
      reader.reset();
    }
    return reader;
  }

  /** Returns a fault of the whole file. */
  public Fault fault(String message) {
    return new Fault(0, 0, name + ": " + message, List.of());
  }

  /** Returns a fault at a line or row, and a column from 1 whose name may be empty. */
  public Fault fault(String lineWord, long line, int column, String columnName, String message) {
    String place =
        lineWord
            + " "
            + line
            + ", column "
            + column
            + (columnName.isEmpty() ? "" : " (" + quote(columnName) + ")");
    return new Fault(line, column, name + ", " + place + ": " + message, List.of());
  }

  /** Returns a fault of a table's cell, whose column counts from 0. */
  public Fault fault(RowSource table, long line, int column, String message) {
    boolean named = table.hasNames() && column < table.names().size();
    return fault(
        table.lineWord(), line, column + 1, named ? table.names().get(column) : "", message);
  }

  public DataException error(String message) {
    return fault(message).refusal();
  }

  /** Returns the refusal of a matrix, at a row and a column from 1. */
  public DataException errorInRow(long row, int column, String message) {
    return fault("row", row, column, "", message).refusal();
  }

  /** Returns the refusal of a text, at a line and a character from 1. */
  public DataException error(long line, int column, String message) {
    return fault("line", line, column, "", message).refusal();
  }

  /** Quotes a user's text, shortened and without control characters, for a message. */
  public static String quote(String text) {
    String shown =
        text.length() > MAX_QUOTED_CHARACTERS
            ? text.substring(0, MAX_QUOTED_CHARACTERS) + "..."
            : text;
    return "'" + shown.replaceAll("\\p{Cntrl}", "?") + "'";
  }

  /** Quotes the first few of a list. */
  public static String quote(List<String> texts) {
    List<String> shown = texts.stream().limit(MAX_QUOTED_ITEMS).map(Input::quote).toList();
    return String.join(", ", shown) + (texts.size() > shown.size() ? ", ..." : "");
  }

  @Override
  public void close() throws IOException {
    if (resources.isEmpty()) {
      bytes.close();
      return;
    }
    try {
      resources.remove(resources.size() - 1).close();
    } finally {
      close();
    }
  }
}
