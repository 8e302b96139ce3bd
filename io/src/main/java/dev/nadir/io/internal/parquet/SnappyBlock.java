package dev.nadir.io.internal.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Unpacks Snappy's raw format. The libraries for it load native code or use {@code Unsafe}, of
 * which Java 25 warns; here damage ends in a bounds check.
 */
final class SnappyBlock {
  private static final int LITERAL = 0, NEAR_COPY = 1, COPY = 2;

  /** From this length on, the tag of a literal counts the bytes that hold its length. */
  private static final int LONG_LITERAL = 60;

  private SnappyBlock() {}

  /** Returns the number of bytes that it unpacked. */
  static int unpack(byte[] packed, byte[] out) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    // The block begins with its size as a varint, which the page's header has given too.
    byte sizeByte = in.get();
    while (sizeByte < 0) {
      sizeByte = in.get();
    }
    int at = 0;
    while (in.hasRemaining()) {
      int tag = Byte.toUnsignedInt(in.get()), kind = tag & 3, code = tag >> 2;
      if (kind == LITERAL) {
        int length = 1 + (code < LONG_LITERAL ? code : unsigned(in, code - LONG_LITERAL + 1));
        in.get(out, at, length);
        at += length;
      } else {
        int length = kind == NEAR_COPY ? 4 + (code & 7) : 1 + code;
        int distance =
            kind == NEAR_COPY
                ? ((code >> 3) << 8) | unsigned(in, 1)
                : unsigned(in, kind == COPY ? 2 : 4);
        if (distance <= 0 || distance > at) {
          throw new IOException("a Snappy copy begins outside its block");
        }
        // Byte by byte, since a copy may overlap its own output.
        for (int end = at + length; at < end; at++) {
          out[at] = out[at - distance];
        }
      }
    }
    return at;
  }

  private static int unsigned(ByteBuffer in, int bytes) {
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= Byte.toUnsignedInt(in.get()) << (8 * i);
    }
    return value;
  }
}
