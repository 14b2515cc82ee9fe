package io.saddlestream.format.file.scan;

import io.jhdf.api.Dataset;
import io.saddlestream.format.file.container.Hdf5File;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A scan in HDF5, in the Data Exchange layout of synchrotrons and TomoPy. */
final class DataExchange {
  private static final Map<Exposure, String> NAMES =
      Map.of(Exposure.DARK, "data_dark", Exposure.FLAT, "data_white", Exposure.COUNTS, "data");

  private DataExchange() {}

  /** Null if the file has another layout. */
  static @Nullable RawScan open(Hdf5File file, Source source) throws IOException {
    Dataset data = file.dataset(file.root(), "exchange/data");
    if (data == null || data.getDimensions().length != 3) {
      return null;
    }
    var stacks = new EnumMap<Exposure, Hdf5Frames.Stack>(Exposure.class);
    for (Exposure exposure : Exposure.values()) {
      Dataset dataset = file.dataset(file.root(), "exchange/" + NAMES.get(exposure));
      if (dataset != null) {
        Libraries.checkValues(dataset.getDimensions()[0], source);
        stacks.put(exposure, Hdf5Frames.Stack.whole(dataset));
      }
    }
    source.findings().binMillimetres =
        Hdf5Frames.millimetres(
            file.dataset(
                file.root(),
                "measurement/instrument/detector/actual_pixel_size_x",
                "measurement/instrument/detector/x_actual_pixel_size"));
    return new RawScan(
        new Hdf5Frames(file, stacks, source),
        degrees(file, data.getDimensions()[0], source),
        source);
  }

  private static double[] degrees(Hdf5File file, int views, Source source) throws IOException {
    String given = source.options().angles;
    Dataset theta = file.dataset(file.root(), given == null ? "exchange/theta" : given);
    if (theta != null) {
      return Hdf5Frames.degrees(theta, view -> true, source);
    }
    if (given == null) {
      source.note("there is no exchange/theta, so the views are spread over 0:180; see --angles");
    }
    return Angles.degrees(given == null ? "0:180" : given, views, source);
  }
}
