package dev.nadir.io.internal.parquet;

import com.github.luben.zstd.Zstd;
import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks pages without Hadoop's codecs, and within a limit. */
final class PageCodecs implements CompressionCodecFactory {
  /** Writers aim at 1 MB, though some put a whole column chunk in one page. */
  private static final int MAX_PAGE_MEGABYTES = 256;

  private final Input input;

  PageCodecs(Input input) {
    this.input = input;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return codec == CompressionCodecName.UNCOMPRESSED
            ? page
            : BytesInput.from(unpack(codec, page.toInputStream().readAllBytes(), size));
      }

      @Override
      public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size)
          throws IOException {
        byte[] packed = new byte[packedSize];
        page.get(packed);
        out.put(codec == CompressionCodecName.UNCOMPRESSED ? packed : unpack(codec, packed, size));
      }

      @Override
      public void release() {}
    };
  }

  private byte[] unpack(CompressionCodecName codec, byte[] packed, int size) throws IOException {
    if (size > MAX_PAGE_MEGABYTES << 20) {
      throw input.error(
          "a page unpacks to over " + MAX_PAGE_MEGABYTES + " MB; write smaller row groups");
    }
    HeapBudget.require(input, size, "one of its pages");
    byte[] out = new byte[size];
    if (size > 0 && unpackInto(out, codec, packed) != size) {
      throw new IOException("a page has the wrong size");
    }
    return out;
  }

  private long unpackInto(byte[] out, CompressionCodecName codec, byte[] packed)
      throws IOException {
    return switch (codec) {
      case SNAPPY -> SnappyBlock.unpack(packed, out);
      case ZSTD -> Zstd.decompressByteArray(out, 0, out.length, packed, 0, packed.length);
      case GZIP -> {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
          int count = in.readNBytes(out, 0, out.length);
          // Reaching the end tests the checksum.
          yield in.read() < 0 ? count : -1;
        }
      }
      default ->
          throw input.error(
              "it is compressed with " + codec + "; write it with snappy, gzip or zstd");
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet files are only read");
  }

  @Override
  public void release() {}
}
