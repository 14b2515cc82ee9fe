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
import java.util.Iterator;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.plugins.tiff.TIFFTagSet;
import javax.imageio.stream.FileImageOutputStream;

/** Writes images of one shape as the pages of a TIFF, in 32-bit floats and one at a time. */
public final class TiffStack implements Closeable {
  /** A plain TIFF's offsets have 32 bits, and each page has a few hundred bytes of tags. */
  private static final long MOST_BYTES = (1L << 32) - (1 << 24);

  /** The JDK's own, which knows the metadata that it is given. */
  private final ImageWriter writer = jdkWriter();

  private final FileImageOutputStream out;
  private final Shape shape;

  private final double pixelSize;

  /**
   * @param pixelSize in millimetres; at 1, which is the default of a geometry, none is written
   */
  public TiffStack(Path file, Shape shape, int pages, double pixelSize) throws IOException {
    this.pixelSize = pixelSize;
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
    var image = new BufferedImage(grey, raster, false, null);
    var tags = new TIFFDirectory(new TIFFTagSet[] {BaselineTIFFTagSet.getInstance()}, null);
    if (pixelSize != 1) {
      // Pixels in a centimetre, as a fraction of two integers of 32 bits.
      double each = 10 / pixelSize;
      long denominator = Math.max(1, (long) (1e9 / Math.max(1, each)));
      long[][] resolution = {{Math.round(Math.min(each, 1e9) * denominator), denominator}};
      for (int tag :
          new int[] {BaselineTIFFTagSet.TAG_X_RESOLUTION, BaselineTIFFTagSet.TAG_Y_RESOLUTION}) {
        tags.addTIFFField(
            new TIFFField(
                BaselineTIFFTagSet.getInstance().getTag(tag),
                TIFFTag.TIFF_RATIONAL,
                1,
                resolution));
      }
      tags.addTIFFField(
          new TIFFField(
              BaselineTIFFTagSet.getInstance().getTag(BaselineTIFFTagSet.TAG_RESOLUTION_UNIT),
              BaselineTIFFTagSet.RESOLUTION_UNIT_CENTIMETER));
    }
    writer.writeToSequence(new IIOImage(image, null, tags.getAsMetadata()), null);
  }

  static ImageWriter jdkWriter() {
    Iterator<ImageWriter> writers = ImageIO.getImageWritersByFormatName("tiff");
    return Stream.generate(writers::next)
        .filter(each -> each.getClass().getModule().isNamed())
        .findFirst()
        .orElseThrow();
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
