package io.saddlestream.format.file.container;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Link;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.exceptions.HdfException;
import io.jhdf.links.ExternalLink;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Source;
import java.io.Closeable;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An HDF5 file with its links. A link to another file is followed only within this file's folder,
 * so that a file from elsewhere cannot have any other read.
 */
public final class Hdf5File implements Closeable {
  private static final int MOST_LINKS = 16;

  private final Path folder;
  private final Source source;
  private final HdfFile root;
  private final Map<Path, HdfFile> linked = new HashMap<>();

  public Hdf5File(Path file, Source source) {
    this.source = source;
    folder = Objects.requireNonNull(file.toAbsolutePath().normalize().getParent());
    root = new HdfFile(file);
  }

  public Group root() {
    return root;
  }

  /** What lies at this path from the group; null if there is nothing. */
  public @Nullable Node find(Group from, String path) throws BadFileException {
    return find(from, path, 0);
  }

  /** The first of these paths at which there is a dataset that holds something. */
  public @Nullable Dataset dataset(Group from, String... paths) throws BadFileException {
    for (String path : paths) {
      if (find(from, path) instanceof Dataset dataset && !dataset.isEmpty()) {
        return dataset;
      }
    }
    return null;
  }

  private @Nullable Node find(Group from, String path, int links) throws BadFileException {
    Node node = path.startsWith("/") ? from.getHdfFile() : from;
    for (String name : path.split("/", -1)) {
      if (!name.isEmpty() && !name.equals(".")) {
        node = node instanceof Group group ? group.getChild(name) : null;
        node = node instanceof Link link ? follow(link, links + 1) : node;
      }
    }
    return node;
  }

  private Node follow(Link link, int links) throws BadFileException {
    String target = link.getTargetPath();
    // The library joins the other file's name and the path within it by a colon.
    int colon = link instanceof ExternalLink ? target.lastIndexOf(':') : -1;
    Node node =
        links > MOST_LINKS
            ? null
            : find(
                colon < 0 ? link.getParent() : beside(target.substring(0, colon), link),
                target.substring(colon + 1),
                links);
    if (node == null) {
      throw source.error(
          "%s is a link to %s, where there is nothing"
              .formatted(Words.quote(link.getPath()), Words.quote(target)));
    }
    return node;
  }

  /** Instruments often write the whole path that the file had then, of which the name is left. */
  private HdfFile beside(String name, Link link) throws BadFileException {
    Path file = folder.resolve(name).normalize();
    if (!file.startsWith(folder) || !Files.isRegularFile(file)) {
      file = folder.resolve(name.replaceFirst("(?s).*[/\\\\]", ""));
    }
    if (!Files.isRegularFile(file)) {
      throw source.error(
          "%s is a link to the file %s, which is not in the same folder; copy it there"
              .formatted(Words.quote(link.getPath()), Words.quote(name)));
    }
    return linked.computeIfAbsent(file, HdfFile::new);
  }

  /** An attribute's text; empty if it has none. */
  public static String text(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    return attribute == null ? "" : text(attribute.getData());
  }

  /** The text that is this data, alone or in a list of one; or else the empty one. */
  public static String text(@Nullable Object data) {
    return data instanceof String[] list && list.length == 1
        ? list[0].strip()
        : data instanceof String text ? text.strip() : "";
  }

  /**
   * A block of a dataset of numbers, with its fill value where no chunk was written. It goes by
   * whole chunks, since jhdf has zeros there, and in its slices beyond the first chunk.
   */
  public static double[] block(Dataset dataset, int[] from, int[] sides, Source source)
      throws BadFileException {
    var block = new double[NumericArray.size(sides, source)];
    if (!(dataset instanceof ChunkedDataset chunked)) {
      return doubles(
          Arrays.equals(sides, dataset.getDimensions())
              ? dataset.getDataFlat()
              : dataset.getData(Arrays.stream(from).asLongStream().toArray(), sides));
    }
    Object fill = dataset.getFillValue();
    Arrays.fill(block, fill == null ? 0 : doubles(fill)[0]);
    int[] chunk = chunked.getChunkDimensions();
    int size = NumericArray.size(chunk, source);
    int[] first = IntStream.range(0, from.length).map(i -> from[i] - from[i] % chunk[i]).toArray();
    int[] end = IntStream.range(0, from.length).map(i -> from[i] + sides[i]).toArray();
    int[] at = first.clone();
    do {
      byte[] bytes = written(chunked, at);
      if (bytes != null) {
        double[] values =
            doubles(
                DatasetReader.readDataset(
                    dataset.getDataType(),
                    ByteBuffer.wrap(bytes),
                    size,
                    dataset.getHdfFile().getHdfBackingStorage()));
        copy(values, at, chunk, block, from, sides);
      }
    } while (advance(at, first, end, chunk));
    return block;
  }

  private static byte @Nullable [] written(ChunkedDataset dataset, int[] at) {
    try {
      return dataset.getDecompressedChunk(at.clone());
    } catch (HdfException e) {
      if (String.valueOf(e.getMessage()).startsWith("No chunk")) {
        return null;
      }
      throw e;
    }
  }

  /** Copies what two blocks share, each given by its corner and its sides. */
  private static void copy(
      double[] values, int[] at, int[] chunk, double[] block, int[] from, int[] sides) {
    int last = at.length - 1;
    int[] first = IntStream.rangeClosed(0, last).map(i -> Math.max(at[i], from[i])).toArray();
    int[] end =
        IntStream.rangeClosed(0, last)
            .map(i -> Math.min(at[i] + chunk[i], from[i] + sides[i]))
            .toArray();
    int[] steps =
        IntStream.rangeClosed(0, last).map(i -> i < last ? 1 : end[i] - first[i]).toArray();
    int[] line = first.clone();
    do {
      System.arraycopy(
          values, index(line, at, chunk), block, index(line, from, sides), steps[last]);
    } while (advance(line, first, end, steps));
  }

  private static int index(int[] place, int[] corner, int[] sides) {
    int index = 0;
    for (int i = 0; i < place.length; i++) {
      index = index * sides[i] + place[i] - corner[i];
    }
    return index;
  }

  /** Moves to the next place, the last axis first; false if there is none. */
  private static boolean advance(int[] place, int[] first, int[] end, int[] steps) {
    for (int i = place.length - 1; i >= 0; i--) {
      place[i] += steps[i];
      if (place[i] < end[i]) {
        return true;
      }
      place[i] = first[i];
    }
    return false;
  }

  /** The numbers that jhdf gives as a scalar or as nested arrays of any numeric type, in order. */
  public static double[] doubles(Object data) {
    if (data instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (data instanceof double[] values) {
      return values;
    }
    if (data instanceof Object[] nested) {
      return Arrays.stream(nested).flatMapToDouble(each -> Arrays.stream(doubles(each))).toArray();
    }
    double[] values = new double[Array.getLength(data)];
    if (data instanceof float[] floats) {
      Arrays.setAll(values, i -> floats[i]);
    } else if (data instanceof int[] ints) {
      Arrays.setAll(values, i -> ints[i]);
    } else {
      Arrays.setAll(values, i -> Array.getDouble(data, i));
    }
    return values;
  }

  @Override
  public void close() {
    linked.values().forEach(HdfFile::close);
    root.close();
  }
}
