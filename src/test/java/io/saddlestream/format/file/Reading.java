package io.saddlestream.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.feed.Measurement;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.wire.WireFormat;
import io.saddlestream.operator.Design;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import picocli.CommandLine;

/** All that comes of reading one file with some flags. */
public record Reading(
    Layout layout, List<Measurement> measurements, List<String> rejects, List<String> notes) {

  public static Reading of(String text, String... flags) throws IOException {
    return of("data.csv", text.getBytes(UTF_8), Limits.DEFAULT, flags);
  }

  public static Reading of(byte[] bytes, String... flags) throws IOException {
    return of("data", bytes, Limits.DEFAULT, flags);
  }

  public static Reading of(String name, byte[] bytes, Limits limits, String... flags)
      throws IOException {
    var options = new ReadOptions();
    if (flags.length > 0) {
      new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(flags);
    }
    var notes = new ArrayList<String>();
    var measurements = new ArrayList<Measurement>();
    var rejects = new ArrayList<String>();
    var files =
        new DataFiles(options, limits, WireFormat.JSON, true, feed -> Optional.empty(), notes::add);
    try (DataFile file = files.open(name, new ByteArrayInputStream(bytes))) {
      for (Entry entry = file.next(); entry != null; entry = file.next()) {
        try {
          if (entry.message(new MessageReader(limits), "data", 0) instanceof Measurement each) {
            measurements.add(each);
          }
        } catch (BadRecordException e) {
          rejects.add(entry.position().line() + ": " + e.reason());
        }
      }
      return new Reading(file.layout(), measurements, rejects, notes);
    }
  }

  /** Of a table: each row's x, and then its y. */
  public double[][] rows() {
    return measurements.stream()
        .map(
            row ->
                DoubleStream.concat(
                        Arrays.stream(((Design.Dense) row.design()).values()),
                        Arrays.stream(row.y()))
                    .toArray())
        .toArray(double[][]::new);
  }

  double[][] readings() {
    return measurements.stream().map(Measurement::y).toArray(double[][]::new);
  }

  public long[] times() {
    return measurements.stream().mapToLong(Measurement::time).toArray();
  }
}
