package io.saddlestream.format.file.container;

import java.io.IOException;
import java.util.Map;

/** A file of arrays by name: HDF5, MATLAB or .npz. */
public interface Archive {
  /** The arrays of real numbers, in the file's order. Slashes join the names of nested ones. */
  Map<String, int[]> shapes();

  /** Likewise those of complex numbers. */
  Map<String, int[]> complexShapes();

  /** Reads one of them, whose size has been checked. */
  NumericArray read(String name) throws IOException;
}
