package dev.nadir.io.internal.binary;

import dev.nadir.io.internal.Format;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Libraries;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** A zip archive whose entries are held to the sizes and checksums that it declares. */
public final class Archive {
  public final List<? extends ZipEntry> entries;

  private final Input input;
  private final ZipFile zip;

  /** Opens an archive, which is closed with the input. */
  public Archive(Input input) throws IOException {
    this.input = input;
    Path file = input.file();
    zip =
        input.closeLater(
            Libraries.decode(
                input,
                "the zip archive",
                () -> new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)));
    entries = Libraries.decode(input, "the zip archive", () -> zip.stream().toList());
    // Readers differ in which of two such entries they take, so one would go unchecked.
    if (entries.stream().map(ZipEntry::getName).distinct().count() < entries.size()) {
      throw input.error("the zip archive has two entries of one name; write it again");
    }
  }

  /** Returns what the archive is, or refuses it with what to do. */
  public Format format() {
    List<String> names = entries.stream().map(ZipEntry::getName).toList();
    String kind;
    if (names.contains("format.npy") && names.contains("shape.npy")) {
      return Format.NPZ;
    } else if (names.contains("xl/workbook.bin")) {
      kind = "a binary Excel workbook (.xlsb); save it as .xlsx or CSV";
    } else if (names.stream().anyMatch(name -> name.startsWith("xl/"))) {
      return Format.XLSX;
    } else if (names.contains("mimetype") && names.contains("content.xml")) {
      kind = "an OpenDocument file; save it as .xlsx or CSV";
    } else if (names.stream().allMatch(name -> name.endsWith(".npy"))) {
      kind =
          "a .npz archive of dense arrays, "
              + Input.quote(names)
              + "; unzip it, or write each array with numpy.save";
    } else {
      kind = "a zip archive of " + Input.quote(names) + "; unpack it";
    }
    throw input.error("it is " + kind);
  }

  /** Opens an entry. Its checksum is tested when it is read to its end. */
  public InputStream open(String name) throws IOException {
    ZipEntry entry = zip.getEntry(name);
    if (entry == null) {
      throw new ZipException("it lacks " + name);
    }
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      private long left = entry.getSize();

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        left -= Math.max(0, count);
        if (left < 0 || (count < 0 && (left > 0 || getChecksum().getValue() != entry.getCrc()))) {
          throw new ZipException(name + " has the wrong size or checksum");
        }
        return count;
      }
    };
  }
}
