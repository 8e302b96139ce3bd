package dev.nadir.stochastic;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Checksum;

/** The bytes of a checkpoint, as docs/training.md lays them out. */
final class CheckpointFile {
  private static final byte[] MAGIC = "NADIRCKP".getBytes(US_ASCII);
  private static final int VERSION = 1;
  private static final int DOUBLES_AT_ONCE = 4096;

  private final Path file;
  private final Checksum checksum = new CRC32C();
  private final DataInputStream in;
  private final byte[] bytes = new byte[DOUBLES_AT_ONCE * Double.BYTES];

  /** No count may claim more than this, so a damaged one cannot exhaust the heap. */
  private long unclaimedBytes;

  private CheckpointFile(Path file, InputStream stream) throws IOException {
    this.file = file;
    in = new DataInputStream(new CheckedInputStream(new BufferedInputStream(stream), checksum));
    unclaimedBytes = Files.size(file);
  }

  static void write(Checkpoint checkpoint, OutputStream stream) throws IOException {
    Checksum checksum = new CRC32C();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(stream, checksum));
    out.write(MAGIC);
    out.writeInt(VERSION);
    byte[] method = checkpoint.method.getBytes(UTF_8);
    out.writeInt(method.length);
    out.write(method);
    out.writeLong(checkpoint.steps());
    out.writeLong(checkpoint.randomState);
    out.writeInt(checkpoint.arrays.size());
    byte[] bytes = new byte[DOUBLES_AT_ONCE * Double.BYTES];
    for (double[] array : checkpoint.arrays) {
      out.writeInt(array.length);
      for (int left = array.length; left > 0; left -= DOUBLES_AT_ONCE) {
        int count = Math.min(DOUBLES_AT_ONCE, left);
        ByteBuffer.wrap(bytes).asDoubleBuffer().put(array, array.length - left, count);
        out.write(bytes, 0, count * Double.BYTES);
      }
    }
    out.writeInt((int) checksum.getValue());
  }

  static Checkpoint read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new IOException(file + (Files.exists(file) ? " is not a file" : " does not exist"));
    }
    try (InputStream stream = Files.newInputStream(file)) {
      return new CheckpointFile(file, stream).checkpoint();
    } catch (EOFException e) {
      throw new IOException(file + " is damaged: it ends too early", e);
    }
  }

  private Checkpoint checkpoint() throws IOException {
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new IOException(file + " is not a Nadir checkpoint");
    }
    int version = in.readInt();
    if (version != VERSION) {
      throw new IOException(
          file + " has format version " + version + ", but this Nadir reads only " + VERSION);
    }
    String method = new String(in.readNBytes(count(1)), UTF_8);
    long steps = in.readLong();
    long randomState = in.readLong();
    List<double[]> arrays = new ArrayList<>();
    for (int left = count(Integer.BYTES); left > 0; left--) {
      arrays.add(array());
    }
    int expected = (int) checksum.getValue();
    require(in.readInt() == expected, "its checksum does not match");
    require(in.read() < 0, "it goes on after its checksum");
    require(steps >= 0, "its count of steps is negative");
    require(!arrays.isEmpty(), "it holds no parameters");
    return new Checkpoint(method, steps, randomState, arrays);
  }

  private double[] array() throws IOException {
    double[] array = new double[count(Double.BYTES)];
    for (int left = array.length; left > 0; left -= DOUBLES_AT_ONCE) {
      int count = Math.min(DOUBLES_AT_ONCE, left);
      in.readFully(bytes, 0, count * Double.BYTES);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(array, array.length - left, count);
    }
    return array;
  }

  private int count(int bytesEach) throws IOException {
    int count = in.readInt();
    unclaimedBytes -= (long) count * bytesEach;
    require(count >= 0 && unclaimedBytes >= 0, "it is shorter than its contents claim");
    return count;
  }

  private void require(boolean sound, String otherwise) throws IOException {
    if (!sound) {
      throw new IOException(file + " is damaged: " + otherwise);
    }
  }
}
