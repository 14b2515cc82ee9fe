package io.saddlestream.format.file.container;

import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;

/**
 * Images as rows of grey levels. Unsigned samples of up to 16 bits are scaled from 0 to 1, and all
 * others stay as they are. A transparent pixel is NaN.
 */
public final class Pictures {
  private Pictures() {}

  /** The picture that the file holds; of several pages, the one that was asked for or the first. */
  public static double[][] read(Input input, Source source) throws IOException {
    if (input.container() == Input.Container.PGM) {
      try (InputStream in = input.bytes()) {
        return readPgm(in, source);
      }
    }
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

  private static int chosenPage(ImageReader reader, Source source) throws IOException {
    int count = reader.getFormatName().startsWith("tif") ? reader.getNumImages(true) : 1;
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
    return grey(reader.read(page), source);
  }

  private static double[][] grey(BufferedImage image, Source source) {
    double[][] grey = new double[image.getHeight()][image.getWidth()];
    boolean indexed = image.getColorModel() instanceof IndexColorModel;
    int colours = image.getColorModel().getNumColorComponents();
    int type = image.getSampleModel().getDataType();
    boolean scaled = type == DataBuffer.TYPE_BYTE || type == DataBuffer.TYPE_USHORT;
    double white = indexed ? 255 : scaled ? (1 << image.getSampleModel().getSampleSize(0)) - 1 : 1;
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
        grey[row][column] = hidden ? Double.NaN : level / white;
        coloured |= !isGrey && !hidden;
      }
    }
    if (coloured) {
      source.note("colours are read as grey, 0.299 R + 0.587 G + 0.114 B");
    }
    return grey;
  }

  private static double[][] readPgm(InputStream in, Source source) throws IOException {
    boolean binary = in.readNBytes(2)[1] == '5';
    int width = readNumber(in, source);
    int height = readNumber(in, source);
    int white = readNumber(in, source);
    checkSize(height, width, source);
    if (white < 1 || white > 65_535) {
      throw source.error("is damaged: white must be from 1 to 65535, not " + white);
    }
    double[][] grey = new double[height][];
    for (int row = 0; row < height; row++) {
      grey[row] = new double[width];
      for (int column = 0; column < width; column++) {
        int level = binary ? readByte(in, source) : readNumber(in, source);
        if (binary && white > 255) {
          level = (level << 8) | readByte(in, source);
        }
        grey[row][column] = (double) level / white;
      }
    }
    return grey;
  }

  private interface Decoding<T> {
    T from(ImageReader reader) throws IOException;
  }

  private static <T> T decode(Input input, Source source, Decoding<T> decoding) throws IOException {
    String format = input.container().name();
    ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
    try (var file = Seekable.of(input, source);
        var stream = new FileImageInputStream(file.path().toFile())) {
      reader.setInput(stream, false, true);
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

  /** The next decimal number after any spaces and comments, and the one character that ends it. */
  private static int readNumber(InputStream in, Source source) throws IOException {
    int next = readByte(in, source);
    for (boolean comment = next == '#'; comment || next <= ' '; ) {
      next = readByte(in, source);
      comment = next == '#' || (comment && next != '\n' && next != '\r');
    }
    int number = 0;
    for (; next > ' '; next = in.read()) {
      if (next < '0' || next > '9' || number > 99_999_999) {
        throw source.error("is a damaged PGM image");
      }
      number = 10 * number + next - '0';
    }
    return number;
  }

  private static int readByte(InputStream in, Source source) throws IOException {
    int next = in.read();
    if (next < 0) {
      throw source.error("is cut off");
    }
    return next;
  }
}
