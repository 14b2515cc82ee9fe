package io.saddlestream.format.file.container;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.saddlestream.format.file.source.Libraries;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Unpacks Parquet's pages without Hadoop's codecs, and to no more than their declared size. */
final class ParquetCodecs implements CompressionCodecFactory {
  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new Unpacker(codec);
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read");
  }

  @Override
  public void release() {}

  private record Unpacker(CompressionCodecName codec) implements BytesInputDecompressor {
    @Override
    public BytesInput decompress(BytesInput packed, int size) throws IOException {
      if (size > Libraries.MOST_BYTES) {
        throw new IOException("a page expands to more than 1 GiB");
      }
      InputStream in = packed.toInputStream();
      return BytesInput.from(
          switch (codec) {
            case UNCOMPRESSED -> in.readAllBytes();
            case GZIP -> gunzip(in, size);
            case SNAPPY -> unpack(new SnappyDecompressor(), in.readAllBytes(), size);
            case ZSTD -> unpack(new ZstdDecompressor(), in.readAllBytes(), size);
            case LZ4_RAW -> unpack(new Lz4Decompressor(), in.readAllBytes(), size);
            default ->
                throw new IOException(
                    "it is compressed with " + codec + "; save it with snappy, zstd or gzip");
          });
    }

    @Override
    public void decompress(ByteBuffer packed, int packedSize, ByteBuffer out, int size)
        throws IOException {
      out.put(
          decompress(BytesInput.from(packed.slice().limit(packedSize)), size)
              .toInputStream()
              .readAllBytes());
    }

    @Override
    public void release() {}

    private static byte[] gunzip(InputStream packed, int size) throws IOException {
      try (var in = new GZIPInputStream(packed)) {
        return in.readNBytes(size);
      }
    }

    private static byte[] unpack(Decompressor codec, byte[] packed, int size) {
      byte[] page = new byte[size];
      codec.decompress(packed, 0, packed.length, page, 0, size);
      return page;
    }
  }
}
