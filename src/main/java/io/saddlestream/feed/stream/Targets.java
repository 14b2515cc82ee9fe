package io.saddlestream.feed.stream;

import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Question;
import java.util.ArrayList;
import java.util.List;

/** Hands the messages of a plant with several targets to the feed that learns each. */
public final class Targets {
  private Targets() {}

  /** A message by position has one y, and a noise level one unit: these are the first target's. */
  public static List<Message> split(Message message, Naming naming) {
    var split = new ArrayList<Message>();
    for (String target : naming.targets()) {
      String feed = message.feed() + naming.learning(target).suffix();
      if (message instanceof Question question) {
        split.add(new Question(feed, question.time(), question.design()));
      } else if (message instanceof NamedValues values && concerns(values, target, naming)) {
        split.add(
            new NamedValues(
                feed,
                values.time(),
                values.names(),
                values.numbers(),
                values.words(),
                values.stddev()));
      }
    }
    return split.isEmpty() ? List.of(message) : split;
  }

  /** A laboratory's report of the other targets alone is no row, and no question. */
  private static boolean concerns(NamedValues values, String target, Naming naming) {
    boolean others = false;
    for (int i = 0; i < Math.min(values.names().size(), values.numbers().length); i++) {
      String name = Names.fold(values.names().get(i));
      boolean read =
          !Double.isNaN(values.numbers()[i]) || values.words().containsKey(values.names().get(i));
      boolean isTarget = naming.targets().stream().anyMatch(each -> Names.fold(each).equals(name));
      if (isTarget
          ? read && name.equals(Names.fold(target))
          : naming.columns().stream()
              .map(Names::fold)
              .anyMatch(column -> column.equals(name) || column.startsWith(name + "="))) {
        return true;
      }
      others |= isTarget;
    }
    return !others && target.equals(naming.target());
  }
}
