package io.saddlestream.format.file.container;

import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** NumPy's .npz files, and the sparse matrices that SciPy keeps in them. */
public final class NpzArchive implements Archive {
  private final ZipFile zip;
  private final Source source;
  private final Map<String, int[]> shapes = new LinkedHashMap<>();
  private final Map<String, int[]> complexShapes = new LinkedHashMap<>();

  public NpzArchive(ZipFile zip, Source source) throws IOException {
    this.zip = zip;
    this.source = source;
    for (ZipEntry entry : zip.stream().filter(each -> each.getName().endsWith(".npy")).toList()) {
      try (InputStream in = zip.getInputStream(entry)) {
        Npy.Header header = Npy.header(in, source);
        if (header.isReal() || header.isComplex()) {
          (header.isReal() ? shapes : complexShapes)
              .put(entry.getName().replaceFirst("\\.npy$", ""), header.shape());
        }
      }
    }
  }

  @Override
  public Map<String, int[]> shapes() {
    return shapes;
  }

  @Override
  public Map<String, int[]> complexShapes() {
    return complexShapes;
  }

  @Override
  public NumericArray read(String name) throws IOException {
    try (InputStream in = open(name)) {
      return Npy.read(in, source);
    }
  }

  /** The matrix that scipy.sparse.save_npz wrote; or null if the file is another. */
  public @Nullable SparseMatrix sparse() throws IOException {
    if (zip.getEntry("format.npy") == null
        || !shapes.keySet().containsAll(List.of("shape", "data"))) {
      return null;
    }
    String format;
    try (InputStream in = open("format")) {
      format = new String(in.readNBytes(1024), StandardCharsets.ISO_8859_1).replace("\0", "");
    }
    int[] sides = ints("shape");
    double[] values = read("data").values();
    if (format.endsWith("coo")) {
      return SparseMatrix.of(sides[0], sides[1], ints("row"), ints("col"), values, source);
    }
    if (!format.endsWith("csr") && !format.endsWith("csc")) {
      throw source.error(
          "holds a sparse matrix that is not CSR, CSC or COO; save it after tocsr()");
    }
    int[] starts = ints("indptr");
    int[] outer = new int[values.length];
    for (int i = 1; i < starts.length; i++) {
      Arrays.fill(outer, starts[i - 1], starts[i], i - 1);
    }
    int[] inner = ints("indices");
    boolean byRow = format.endsWith("csr");
    return SparseMatrix.of(
        sides[0], sides[1], byRow ? outer : inner, byRow ? inner : outer, values, source);
  }

  private int[] ints(String name) throws IOException {
    return Arrays.stream(read(name).values()).mapToInt(value -> (int) value).toArray();
  }

  private InputStream open(String name) throws IOException {
    return zip.getInputStream(zip.getEntry(name + ".npy"));
  }
}
