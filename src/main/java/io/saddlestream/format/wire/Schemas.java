package io.saddlestream.format.wire;

import io.saddlestream.format.BadRecordException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Avro schemas that records name by their ids. */
public interface Schemas {
  Schemas NONE = of(Map.of(), null);

  /** Whether {@link #text} can answer for this id now. It never waits. */
  boolean knows(int id);

  /** The schema as JSON. Call it only once the id is known. */
  String text(int id) throws BadRecordException;

  /** These schemas, and for other ids the registry's, if there is one. */
  static Schemas of(Map<Integer, String> given, @Nullable Schemas registry) {
    return new Schemas() {
      @Override
      public boolean knows(int id) {
        return registry == null || given.containsKey(id) || registry.knows(id);
      }

      @Override
      public String text(int id) throws BadRecordException {
        String text = given.get(id);
        if (text != null) {
          return text;
        }
        if (registry == null) {
          throw new BadRecordException(
              "its schema has the id " + id + ", which messages.schemas does not list");
        }
        return registry.text(id);
      }
    };
  }
}
