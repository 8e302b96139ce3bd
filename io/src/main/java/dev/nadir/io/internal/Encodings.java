package dev.nadir.io.internal;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;

/** Tells a text's encoding from its first bytes. */
public final class Encodings {
  /** What a decoder puts for bytes that are not valid. */
  public static final char INVALID = '\ufffd';

  static final Charset WINDOWS = Charset.forName("windows-1252");

  private Encodings() {}

  static Charset of(byte[] head, boolean isWholeFile) throws CharacterCodingException {
    if (head.length > 1) {
      if ((head[0] == (byte) 0xff && head[1] == (byte) 0xfe) || (head[0] != 0 && head[1] == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((head[0] == (byte) 0xfe && head[1] == (byte) 0xff) || (head[0] == 0 && head[1] != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    // Valid sequences hardly arise by chance, so a few stray bytes do not outvote them.
    String text =
        StandardCharsets.UTF_8
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith("\0")
            .decode(ByteBuffer.wrap(head))
            .toString();
    int votes = 0;
    for (int i = 0; i < text.length() - (isWholeFile ? 0 : 1); i++) {
      char c = text.charAt(i);
      votes += c == 0 ? -1 : c > 0x7f ? 1 : 0;
    }
    return votes >= 0 ? StandardCharsets.UTF_8 : WINDOWS;
  }
}
