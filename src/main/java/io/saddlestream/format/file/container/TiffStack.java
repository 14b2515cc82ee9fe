package io.saddlestream.format.file.container;

import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.linalg.Shape;
import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.stream.FileImageOutputStream;

/** Writes images of one shape as the pages of a TIFF, in 32-bit floats and one at a time. */
public final class TiffStack implements Closeable {
  /** A plain TIFF's offsets have 32 bits, and each page has a few hundred bytes of tags. */
  private static final long MOST_BYTES = (1L << 32) - (1 << 24);

  private final ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
  private final FileImageOutputStream out;
  private final Shape shape;

  public TiffStack(Path file, Shape shape, int pages) throws IOException {
    if (4L * shape.size() * pages > MOST_BYTES) {
      throw new BadFileException(
          file + ": a TIFF holds 4 GiB at most; solve a range of --slices at a time");
    }
    this.shape = shape;
    Files.write(file, new byte[0]);
    out = new FileImageOutputStream(file.toFile());
    writer.setOutput(out);
    writer.prepareWriteSequence(null);
  }

  public void add(double[] w) throws IOException {
    var grey =
        new ComponentColorModel(
            ColorSpace.getInstance(ColorSpace.CS_GRAY),
            false,
            false,
            Transparency.OPAQUE,
            DataBuffer.TYPE_FLOAT);
    WritableRaster raster = grey.createCompatibleWritableRaster(shape.width(), shape.height());
    raster.setPixels(0, 0, shape.width(), shape.height(), w);
    writer.writeToSequence(
        new IIOImage(new BufferedImage(grey, raster, false, null), null, null), null);
  }

  @Override
  public void close() throws IOException {
    try (out) {
      writer.endWriteSequence();
    } finally {
      writer.dispose();
    }
  }
}
