package io.saddlestream.job;

import io.saddlestream.config.FeedEntry;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.feed.stream.Targets;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.Reject;
import io.saddlestream.job.scheduling.Arrivals;
import io.saddlestream.job.state.Input;
import java.util.List;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.util.Collector;

/**
 * Splits a volume's projections into the views of its slices, and hands a plant's rows to the feed
 * of each of its targets, before they are keyed by feed.
 */
public final class Slicing implements FlatMapFunction<Input, Input> {
  private static final long serialVersionUID = 1;

  private final Settings feeds;
  private final MessageReader reader;

  private Slicing(Settings settings) {
    feeds = Settings.of(settings.feeds());
    reader = settings.messages().format().reader(settings.limits());
  }

  /**
   * The inputs as they are if no feed is split. The step is chained to them, and keeps their order.
   */
  public static DataStream<Input> of(DataStream<Input> inputs, Settings settings, String uid) {
    if (settings.feeds().stream().map(FeedEntry::settings).noneMatch(Slicing::isSplit)) {
      return inputs;
    }
    var sliced =
        inputs
            .flatMap(new Slicing(settings), Estimation.inputType())
            .name("slices")
            .uid(uid + "-slices");
    return sliced.getParallelism() == inputs.getParallelism()
        ? sliced
        : sliced.setParallelism(inputs.getParallelism());
  }

  @Override
  public void flatMap(Input input, Collector<Input> out) {
    FeedSettings own = feeds.feed(input.feed()).filter(Slicing::isSplit).orElse(null);
    int count = own == null ? 0 : own.model().instrument().slices();
    if (own == null
        || input instanceof Input.Refused
        || Slice.named(input.feed()).filter(slice -> slice.count() == count).isPresent()) {
      out.collect(input);
      return;
    }
    List<Message> slices;
    try {
      Message message = Arrivals.message(input, reader);
      slices = count == 0 ? Targets.split(message, own.naming()) : split(message, count);
    } catch (BadRecordException e) {
      out.collect(new Input.Refused(Reject.of(e.reason(), input.position(), Arrivals.json(input))));
      return;
    }
    slices.forEach(slice -> out.collect(new Input.Parsed(slice, input.position())));
  }

  private static boolean isSplit(FeedSettings feed) {
    return feed.model().instrument().slices() > 0
        || (feed.naming().targets().size() > 1 && feed.naming().suffix().isEmpty());
  }

  private static List<Message> split(Message message, int count) throws BadRecordException {
    try {
      return Slice.split(message, count);
    } catch (IllegalArgumentException unfit) {
      throw new BadRecordException(String.valueOf(unfit.getMessage()));
    }
  }
}
