package io.saddlestream.format.file.container;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;

/**
 * Images as rows of grey levels. Samples are scaled from 0 to 1, but those of a TIFF, which
 * instruments write, only if they are unsigned bytes or less. A transparent pixel is NaN.
 */
public final class Pictures {
  private Pictures() {}

  /** The picture that the file holds; of several pages, the one that was asked for or the first. */
  public static double[][] read(Input input, Source source) throws IOException {
    return decode(input, source, reader -> page(reader, chosenPage(reader, source), source));
  }

  /** Every page of a TIFF. */
  public static List<double[][]> pages(Input input, Source source) throws IOException {
    return decode(
        input,
        source,
        reader -> {
          int count = reader.getNumImages(true);
          long pixels = 0;
          var pages = new ArrayList<double[][]>();
          for (int page = 0; page < count; page++) {
            pixels += (long) reader.getHeight(page) * reader.getWidth(page);
            Libraries.checkValues(pixels, source);
          }
          for (int page = 0; page < count; page++) {
            pages.add(page(reader, page, source));
          }
          return pages;
        });
  }

  private static boolean isTiff(ImageReader reader) throws IOException {
    return reader.getFormatName().toLowerCase(Locale.ROOT).contains("tif");
  }

  private static int chosenPage(ImageReader reader, Source source) throws IOException {
    int count = isTiff(reader) ? reader.getNumImages(true) : 1;
    String given = source.options().sheet;
    if (count > 1 && given == null) {
      source.note("the first of " + count + " pages is read; --sheet gives another's number");
    }
    if (count == 1 || given == null) {
      return 0;
    }
    int page = given.matches("\\d{1,9}") ? Integer.parseInt(given) : 0;
    if (page < 1 || page > count) {
      throw source.error(
          "--sheet must be a page from 1 to " + count + ", not " + Words.quote(given));
    }
    return page - 1;
  }

  private static double[][] page(ImageReader reader, int page, Source source) throws IOException {
    checkSize(reader.getHeight(page), reader.getWidth(page), source);
    BufferedImage image = pixels(reader, page);
    int bits = image.getSampleModel().getSampleSize(0);
    int format = tag(reader, page, BaselineTIFFTagSet.TAG_SAMPLE_FORMAT);
    // Java's rasters have unsigned bytes, signed integers and no half floats, whatever the file
    // has.
    DoubleUnaryOperator level =
        image.getColorModel() instanceof IndexColorModel
            ? sample -> sample / 255
            : format == BaselineTIFFTagSet.SAMPLE_FORMAT_FLOATING_POINT
                ? sample -> bits == 16 ? Npy.half((short) (int) sample) : sample
                : format == BaselineTIFFTagSet.SAMPLE_FORMAT_SIGNED_INTEGER
                    ? sample -> bits == 8 ? (byte) (int) sample : sample
                    : isTiff(reader) && bits > 8
                        ? sample -> sample < 0 ? sample + 0x1p32 : sample
                        : sample -> sample / ((1 << bits) - 1);
    return grey(image, level, source);
  }

  /**
   * The JDK undoes a TIFF's predictor for bytes only, and TwelveMonkeys clips floats to 0 and 1.
   */
  private static BufferedImage pixels(ImageReader reader, int page) throws IOException {
    if (tag(reader, page, BaselineTIFFTagSet.TAG_PREDICTOR)
        != BaselineTIFFTagSet.PREDICTOR_HORIZONTAL_DIFFERENCING) {
      return reader.read(page);
    }
    ImageReader other = new TIFFImageReaderSpi().createReaderInstance();
    var stream = (ImageInputStream) reader.getInput();
    stream.seek(0);
    other.setInput(stream);
    return other.read(page);
  }

  /** A TIFF page's tag; 0 if there is none. */
  private static int tag(ImageReader reader, int page, int number) throws IOException {
    TIFFField field =
        isTiff(reader)
            ? TIFFDirectory.createFromMetadata(reader.getImageMetadata(page)).getTIFFField(number)
            : null;
    return field == null ? 0 : field.getAsInt(0);
  }

  private static double[][] grey(BufferedImage image, DoubleUnaryOperator scaled, Source source) {
    double[][] grey = new double[image.getHeight()][image.getWidth()];
    boolean indexed = image.getColorModel() instanceof IndexColorModel;
    int colours = image.getColorModel().getNumColorComponents();
    double[] pixel = new double[Math.max(4, image.getRaster().getNumBands())];
    int[] entry = new int[4];
    boolean coloured = false;
    for (int row = 0; row < grey.length; row++) {
      for (int column = 0; column < grey[row].length; column++) {
        // The samples themselves: getRGB would put grey levels through a gamma curve.
        image.getRaster().getPixel(column, row, pixel);
        if (indexed) {
          image.getColorModel().getComponents((int) pixel[0], entry, 0);
          Arrays.setAll(pixel, band -> entry[band]);
        }
        boolean isGrey = colours < 3 || (pixel[0] == pixel[1] && pixel[1] == pixel[2]);
        double level = isGrey ? pixel[0] : 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
        boolean hidden = image.getColorModel().hasAlpha() && pixel[colours] == 0;
        grey[row][column] = hidden ? Double.NaN : scaled.applyAsDouble(level);
        coloured |= !isGrey && !hidden;
      }
    }
    if (coloured) {
      source.note("colours are read as grey, 0.299 R + 0.587 G + 0.114 B");
    }
    return grey;
  }

  private interface Decoding<T> {
    T from(ImageReader reader) throws IOException;
  }

  private static <T> T decode(Input input, Source source, Decoding<T> decoding) throws IOException {
    String format = input.container().name();
    ImageReader reader =
        input.container() == Input.Container.TIFF
            ? ImageIO.getImageReader(TiffStack.jdkWriter())
            : ImageIO.getImageReadersByFormatName(format).next();
    try (var file = Seekable.of(input, source);
        var stream = new FileImageInputStream(file.path().toFile())) {
      reader.setInput(stream, false, false);
      // Of a JPEG that is cut off, the reader would make the rest grey.
      reader.addIIOReadWarningListener(
          (unused, warning) -> {
            if (warning.contains("Truncated") || warning.contains("remature")) {
              throw new IllegalStateException("it is cut off");
            }
          });
      return Libraries.call(format + " image", source, () -> decoding.from(reader));
    } finally {
      reader.dispose();
    }
  }

  private static void checkSize(int height, int width, Source source) throws BadFileException {
    if (height < 1 || width < 1 || (long) height * width > source.limits().unknowns()) {
      throw source.error(
          "has %d x %d pixels, and limits.unknowns allows from 1 to %d"
              .formatted(height, width, source.limits().unknowns()));
    }
  }
}
