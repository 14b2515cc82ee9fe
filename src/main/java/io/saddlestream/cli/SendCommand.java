package io.saddlestream.cli;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.feed.stream.Names;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.LaboratorySheets;
import io.saddlestream.format.file.OpenFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.kafka.Brokers;
import io.saddlestream.kafka.Publisher;
import io.saddlestream.operator.kind.Designs;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Files to the job's topics. */
@Command(
    name = "send",
    sortOptions = false,
    description = {
      "Publish files to the job's topics.",
      "",
      "Reads what solve reads. Noise levels go to the noise topic. With --config, a record that its"
          + " feed would refuse is rejected here, with its line."
    },
    footerHeading = "%nExample:%n",
    footer = "  saddlestream send --config job.yaml --feed probe-1 --rate 100 readings.csv")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SendCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "The data; - is stdin.")
  private List<String> names;

  @Mixin private KafkaOptions kafkaOptions;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Messages a second. Default: as fast as Kafka takes them.")
  private double rate = Double.POSITIVE_INFINITY;

  @Mixin private ReadOptions readOptions;

  private final AtomicLong sent = new AtomicLong();
  private final IdentityHashMap<Naming, Names> placers = new IdentityHashMap<>();
  private long dueNanos = System.nanoTime();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(rate > 0)) {
      throw new ConfigException("--rate must be above 0");
    }
    Settings settings = kafkaOptions.settings();
    PrintWriter err = spec.commandLine().getErr();
    var rejects = new RejectLog(err);
    DataFiles files = settings.files(readOptions, /* timed= */ true, err::println);
    Brokers.createTopics(settings.kafka());
    try (var publisher = new Publisher(settings.kafka(), settings.limits());
        var unused =
            Progress.show(
                () ->
                    new Progress.Stage("sent " + Words.count(sent.get(), "message"), Double.NaN))) {
      try {
        var laboratory = new LaboratorySheets(files, names, 0);
        var sender = new Sender(files.reader(), settings, publisher, rejects, laboratory);
        for (String name : laboratory.others()) {
          try (OpenFile file = files.open(name)) {
            sender.send(file);
          }
        }
        sender.sendValuesBefore(Long.MAX_VALUE);
      } finally {
        publisher.flush();
      }
    } finally {
      // After a failure too, since sending the same again would count these rows twice.
      err.println("sent " + Words.count(sent.get(), "message"));
    }
    return rejects.finish();
  }

  private final class Sender {
    private final MessageReader reader;
    private final Settings settings;
    private final Publisher publisher;
    private final RejectLog rejects;
    private final LaboratorySheets laboratory;

    Sender(
        MessageReader reader,
        Settings settings,
        Publisher publisher,
        RejectLog rejects,
        LaboratorySheets laboratory) {
      this.reader = reader;
      this.settings = settings;
      this.publisher = publisher;
      this.rejects = rejects;
      this.laboratory = laboratory;
    }

    void send(OpenFile file) throws IOException, InterruptedException {
      long time = Message.NO_TIME;
      for (Entry entry = file.next(); entry != null; entry = file.next()) {
        time = send(entry, file.feed(), time, true);
      }
    }

    void sendValuesBefore(long time) throws IOException, InterruptedException {
      for (Entry value : laboratory.before(time)) {
        send(value, "", Message.NO_TIME, false);
      }
    }

    /** Sends one record, which is of this time unless it has its own, and returns its time. */
    private long send(Entry entry, String feed, long time, boolean afterLaboratory)
        throws IOException, InterruptedException {
      var position = entry.position();
      Message message = null;
      try {
        Message read = entry.message(reader, feed, Message.NO_TIME);
        // In Kafka, a record without a time would have the clock's, and not the previous one's.
        message = time == Message.NO_TIME ? read : Messages.dated(read, time);
        check(message, settings);
        if (afterLaboratory) {
          sendValuesBefore(message.time());
        }
        // The job would read a number in its own unit.
        boolean isoTime = reader.dates().unit() != Dates.TimeUnit.MS;
        byte[] json =
            entry instanceof Entry.Json && message.equals(read)
                ? entry.bytes()
                : MessageWriter.write(message, Encoding.FLOAT64, isoTime);
        pace();
        publisher.send(
            message, json, sent::incrementAndGet, reason -> rejects.accept(position, reason));
      } catch (BadRecordException e) {
        rejects.accept(position, e.reason());
      }
      return message == null ? time : message.time();
    }
  }

  private void check(Message message, Settings settings) throws BadRecordException {
    if (settings.feeds().isEmpty()) {
      return;
    }
    FeedSettings feed =
        settings
            .feed(message.feed())
            .orElseThrow(
                () ->
                    new BadRecordException(
                        "no entry of feeds matches %s; --feed gives a file's records a name"
                            .formatted(Words.quote(message.feed()))));
    try {
      if (message instanceof Measurement rows) {
        int slices = feed.model().instrument().slices();
        boolean volume = slices > 0 && Slice.named(rows.feed()).isEmpty();
        Measurement view = volume ? (Measurement) new Slice(rows.feed(), 0, slices).of(rows) : rows;
        Designs.check(feed.model().instrument(), view.design(), view.y().length);
      } else {
        placers
            .computeIfAbsent(feed.naming(), Names::new)
            .check(message, feed.model().instrument());
      }
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(String.valueOf(e.getMessage()));
    }
  }

  /** Makes up for a late wake-up, but not for a long stall, which would bring a burst. */
  private void pace() throws InterruptedException {
    long now = System.nanoTime();
    dueNanos = Math.max(dueNanos, now - TimeUnit.MILLISECONDS.toNanos(20));
    TimeUnit.NANOSECONDS.sleep(dueNanos - now);
    dueNanos += (long) Math.min(1e9 / rate, 1e15);
  }
}
