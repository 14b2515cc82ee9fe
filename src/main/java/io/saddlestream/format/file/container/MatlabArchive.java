package io.saddlestream.format.file.container;

import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** MATLAB's files up to version 7. The fields of a structure are arrays of their own. */
public final class MatlabArchive implements Archive {
  private final Map<String, Matrix> matrices = new HashMap<>();
  private final Map<String, int[]> shapes = new LinkedHashMap<>();
  private final Map<String, int[]> complexShapes = new LinkedHashMap<>();

  public MatlabArchive(Path file, Source source) throws IOException {
    try (var bytes = Sources.openStreamingFile(file.toFile())) {
      MatFile read =
          Mat5.newReader(bytes)
              .disableSubsystemProcessing()
              .setBufferAllocator(new Budget(source))
              .readMat();
      read.getEntries().forEach(entry -> add(entry.getName(), entry.getValue()));
    }
  }

  private void add(String name, Array array) {
    if (array instanceof Matrix matrix) {
      matrices.put(name, matrix);
      (matrix.isComplex() ? complexShapes : shapes).put(name, matrix.getDimensions());
    } else if (array instanceof Struct struct && struct.getNumElements() == 1) {
      struct.getFieldNames().forEach(field -> add(name + "/" + field, struct.get(field)));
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
  public NumericArray read(String name) {
    Matrix matrix = Objects.requireNonNull(matrices.get(name));
    double[] values = new double[matrix.getNumElements()];
    if (matrix instanceof Sparse sparse) {
      sparse.forEach(
          (row, column, real, imaginary) -> values[column * sparse.getNumRows() + row] = real);
    } else {
      Arrays.setAll(values, matrix::getDouble);
    }
    var imaginary = new double[matrix.isComplex() ? values.length : 0];
    Arrays.setAll(imaginary, matrix::getImaginaryDouble);
    return NumericArray.ofColumnMajor(matrix.getDimensions(), values, imaginary);
  }

  /** The library asks for each array's memory before it unpacks the array. */
  private static final class Budget implements BufferAllocator {
    private final Source source;
    private long taken;

    Budget(Source source) {
      this.source = source;
    }

    @Override
    public ByteBuffer allocate(int bytes) {
      taken += bytes;
      try {
        Libraries.checkBytes(taken, source);
      } catch (BadFileException e) {
        throw new UncheckedIOException(e);
      }
      return ByteBuffer.allocate(bytes);
    }

    @Override
    public void release(ByteBuffer buffer) {}
  }
}
