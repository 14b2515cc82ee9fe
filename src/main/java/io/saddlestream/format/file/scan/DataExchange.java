package io.saddlestream.format.file.scan;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetReader;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Hdf5Archive;
import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.ReadOptions.AngleUnit;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A scan in HDF5, in the Data Exchange layout of synchrotrons and TomoPy. */
public final class DataExchange implements RawScan.Detector {
  private static final String FORMAT = "HDF5 file";
  private static final Map<Exposure, String> NAMES =
      Map.of(Exposure.DARK, "data_dark", Exposure.FLAT, "data_white", Exposure.COUNTS, "data");

  private final Source source;
  private final int[] shape;
  private final HdfFile file;

  /**
   * The wanted rows of the frames that share their chunks with the last one, and which those are.
   */
  private double[][] slab = new double[0][];

  private String slabName = "";

  private DataExchange(Source source, HdfFile file, int[] shape) {

    this.source = source;
    this.file = file;
    this.shape = shape;
  }

  /** Null if the file has another layout, or one of its arrays was asked for. */
  public static @Nullable RawScan open(Input input, Source source) throws IOException {
    Path path = input.file();
    if (input.container() != Input.Container.HDF5
        || path == null
        || source.options().dataset != null) {
      return null;
    }
    return Libraries.call(FORMAT, source, () -> new RawScan[] {open(path, source)})[0];
  }

  private static @Nullable RawScan open(Path path, Source source) throws IOException {
    var file = new HdfFile(path);
    RawScan scan = null;
    try {
      Dataset data = find(file, "data");
      if (data != null && data.getDimensions().length == 3) {
        var exchange = new DataExchange(source, file, data.getDimensions());
        exchange.check();
        scan = new RawScan(exchange, exchange.degrees(), source);
      }
      return scan;
    } finally {
      if (scan == null) {
        file.close();
      }
    }
  }

  /** Links are not followed, since they may lead to other files. */
  private static @Nullable Dataset find(HdfFile file, String name) {
    return file.getChild("exchange") instanceof Group group
            && group.getChild(name) instanceof Dataset dataset
            && !dataset.isEmpty()
        ? dataset
        : null;
  }

  private void check() throws BadFileException {
    var unused = NumericArray.size(Arrays.copyOfRange(shape, 1, 3), source);
    Libraries.checkValues(shape[0], source);
    for (String name : NAMES.values()) {
      Dataset dataset = find(file, name);
      if (dataset == null) {
        continue;
      }
      int[] sides = dataset.getDimensions();
      if (sides.length < 2
          || sides.length > 3
          || !Arrays.equals(sides, sides.length - 2, sides.length, shape, 1, 3)) {
        throw source.error(
            "exchange/%s has the shape %s, and a projection has %d rows of %d bins"
                .formatted(name, Arrays.toString(sides), shape[1], shape[2]));
      }
      if (!text(dataset, "axes").matches("|[^:]*:y:x|y:x")) {
        throw source.error(
            "exchange/%s has the axes %s; save it as theta:y:x"
                .formatted(name, Words.quote(text(dataset, "axes"))));
      }
    }
  }

  private static String text(Dataset dataset, String name) {
    Attribute attribute = dataset.getAttribute(name);
    return attribute != null && attribute.getData() instanceof String text ? text.strip() : "";
  }

  private double[] degrees() throws IOException {
    Dataset theta = find(file, "theta");
    if (source.options().angles != null) {
      return Sinogram.degrees(source.options().angles, shape[0], source);
    }
    if (theta == null) {
      source.note("there is no exchange/theta, so the views are spread over 0:180; see --angles");
      return Sinogram.degrees("0:180", shape[0], source);
    }
    Libraries.checkValues(theta.getSize(), source);
    String unit = text(theta, "units").toLowerCase(Locale.ROOT);
    return Sinogram.degrees(
        Hdf5Archive.doubles(theta.getData()),
        unit.startsWith("rad")
            ? AngleUnit.RADIANS
            : unit.startsWith("deg") ? AngleUnit.DEGREES : null,
        source);
  }

  @Override
  public int rows() {
    return shape[1];
  }

  @Override
  public int frames(Exposure exposure) {
    Dataset dataset = find(file, Objects.requireNonNull(NAMES.get(exposure)));
    return dataset == null
        ? 0
        : dataset.getDimensions().length == 2 ? 1 : dataset.getDimensions()[0];
  }

  @Override
  public double[] read(Exposure exposure, int frame, int firstRow, int rows) throws IOException {
    return Libraries.call(
        FORMAT,
        source,
        () -> {
          Dataset dataset =
              Objects.requireNonNull(find(file, Objects.requireNonNull(NAMES.get(exposure))));
          if (dataset.getDimensions().length == 2) {
            return Arrays.copyOfRange(
                Hdf5Archive.doubles(dataset.getDataFlat()),
                firstRow * shape[2],
                (firstRow + rows) * shape[2]);
          }
          if (!(dataset instanceof ChunkedDataset chunked)) {
            return Hdf5Archive.doubles(
                dataset.getData(new long[] {frame, firstRow, 0}, new int[] {1, rows, shape[2]}));
          }
          int within = frame % chunked.getChunkDimensions()[0];
          String name = exposure.label() + (frame - within);
          if (!name.equals(slabName)) {
            slab = slab(chunked, frame - within, firstRow, rows);
            slabName = name;
          }
          return slab[within];
        });
  }

  /** By whole chunks, since jhdf's own slices of chunked data are zero beyond the first chunk. */
  private double[][] slab(ChunkedDataset dataset, int firstFrame, int firstRow, int rows)
      throws BadFileException {
    int[] chunk = dataset.getChunkDimensions();
    int size = NumericArray.size(chunk, source);
    Libraries.checkValues((long) chunk[0] * rows * shape[2], source);
    var frames = new double[chunk[0]][rows * shape[2]];
    for (int top = firstRow - firstRow % chunk[1]; top < firstRow + rows; top += chunk[1]) {
      for (int left = 0; left < shape[2]; left += chunk[2]) {
        var bytes =
            ByteBuffer.wrap(dataset.getDecompressedChunk(new int[] {firstFrame, top, left}));
        double[] values =
            Hdf5Archive.doubles(
                DatasetReader.readDataset(
                    dataset.getDataType(), bytes, size, file.getHdfBackingStorage()));
        for (int frame = 0; frame < chunk[0]; frame++) {
          for (int row = Math.max(top, firstRow);
              row < Math.min(top + chunk[1], firstRow + rows);
              row++) {
            System.arraycopy(
                values,
                (frame * chunk[1] + row - top) * chunk[2],
                frames[frame],
                (row - firstRow) * shape[2] + left,
                Math.min(chunk[2], shape[2] - left));
          }
        }
      }
    }
    return frames;
  }

  @Override
  public void close() {
    file.close();
  }
}
