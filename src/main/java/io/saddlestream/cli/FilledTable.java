package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.saddlestream.config.ConfigException;
import io.saddlestream.config.SensorKindKey;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.screen.sensor.SensorFault;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.MatrixCopy;
import io.saddlestream.format.file.source.SheetWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code solve} for a table of sensors, and what it says and writes of one. */
final class FilledTable {
  private static final int LISTED = 10;

  @Option(
      names = "--mark",
      description = "Add a column for each sensor, with 1 where it was filled.")
  private boolean mark;

  @Option(
      names = "--smoothed",
      description = "Replace a matrix's measured values too, and not only its gaps.")
  private boolean smoothed;

  @Option(
      names = "--corrected",
      description = "As --smoothed, and give a suspect the values that it should have read.")
  private boolean corrected;

  @Option(
      names = "--intervals",
      description = "Add NAME_low and NAME_high, which hold a missing reading nine times in ten.")
  private boolean intervals;

  @Option(
      names = "--events",
      paramLabel = "FILE",
      description = "Write the sensors' faults as .csv: which, how, from when and until when.")
  private @Nullable Path events;

  /** Whether any flag says that the file is a table of sensors. */
  boolean isAskedFor() {
    return mark || smoothed || corrected || intervals || events != null;
  }

  /** The feed's keys that these flags stand for. */
  Map<String, String> keys() {
    var keys = new LinkedHashMap<String, String>();
    if (intervals) {
      keys.put("intervals", "true");
    }
    if (corrected) {
      keys.put("outliers", "correct");
    }
    return keys;
  }

  /** Throws unless a configured model can give what these flags ask for. */
  void check(Model model) {
    if (intervals && !model.intervals()) {
      throw new ConfigException("--config gives the model, so give its feed intervals: true");
    }
    if (corrected && model.formulation().outliers() != Formulation.Outliers.CORRECT) {
      throw new ConfigException("--config gives the model, so give its feed outliers: correct");
    }
  }

  @Nullable Path events() {
    return events;
  }

  /** Says which kinds were found and which sensors failed, and writes those if asked to. */
  void report(Model model, Contents contents, Consumer<String> notes, PrintWriter out)
      throws IOException {
    Layout layout = contents.layout();
    Sensors sensors =
        model.shape().equals(layout.shape()) || layout.shape() == null
            ? Estimator.sensors(model, contents.measurements())
            : null;
    List<SensorFault> faults =
        sensors == null
            ? List.of()
            : sensors.faults().all().stream()
                .sorted(Comparator.comparingLong(SensorFault::from))
                .toList();
    if (sensors != null) {
      Map<String, String> found =
          SensorKindKey.found(
              sensors, model.sensorKinds().keySet(), sensor -> name(layout, sensor));
      if (!found.isEmpty()) {
        notes.accept(
            "assumed "
                + SensorKindKey.NAME
                + ": "
                + SensorKindKey.write(found)
                + " (from their readings; --kind corrects one)");
      }
    }
    List<SensorFault> wrong =
        faults.stream()
            .filter(each -> each.fault() != Suspect.Fault.SILENT || each.lasts())
            .toList();
    wrong.stream()
        .limit(LISTED)
        .forEach(each -> out.println(Words.printable("fault     " + sentence(layout, each))));
    if (wrong.size() > LISTED) {
      out.println("          and " + (wrong.size() - LISTED) + " more; --events writes them all");
    }
    if (events != null) {
      WholeFile.write(
          events,
          file -> {
            try (CsvWriter csv =
                CsvWriter.builder()
                    .lineDelimiter(LineDelimiter.LF)
                    .build(new OutputStreamWriter(file, UTF_8))) {
              csv.writeRecord("sensor", "fault", "from", "to", "lasts", "size");
              faults.forEach(
                  each ->
                      csv.writeRecord(
                          SheetWriter.text(name(layout, each.sensor())),
                          each.fault().label(),
                          SheetWriter.text(time(layout, each.from())),
                          SheetWriter.text(
                              time(layout, Math.min(each.until(), model.shape().width()) - 1)),
                          String.valueOf(each.lasts()),
                          Double.isNaN(each.size()) ? "" : Summary.brief(each.size())));
            }
          });
      out.println("wrote     " + events + ", " + Words.count(faults.size(), "event"));
    }
  }

  private static String sentence(Layout layout, SensorFault fault) {
    String size =
        Summary.brief(Math.abs(fault.size())) + (fault.size() < 0 ? " too low" : " too high");
    String how =
        switch (fault.fault()) {
          case OFFSET -> "reads " + size;
          case DRIFT -> "drifts, to " + size + ",";
          case NOISY -> "scatters by " + Summary.brief(fault.size());
          case STUCK -> "is stuck at " + Summary.brief(fault.size());
          case SILENT -> "is silent";
        };
    return "%s %s from %s %s"
        .formatted(
            Words.shorten(name(layout, fault.sensor())),
            how,
            time(layout, fault.from()),
            fault.lasts() ? "to the end" : "to " + time(layout, fault.until() - 1));
  }

  private static String name(Layout layout, int sensor) {
    return sensor < layout.rowNames().size()
        ? layout.rowNames().get(sensor)
        : String.valueOf(sensor);
  }

  private static String time(Layout layout, long column) {
    return layout.name((int) column);
  }

  void write(Path target, MatrixCopy matrix, Estimate estimate, Layout layout, PrintWriter report)
      throws IOException {
    var filled = new AtomicLong();
    boolean all = smoothed || corrected;
    WholeFile.write(target, out -> filled.set(matrix.write(out, estimate, layout, all, mark)));
    report.printf(
        "wrote     %s, the table with estimates %s%n",
        target, all ? "in every cell" : "for " + Words.count(filled.get(), "gap"));
  }
}
