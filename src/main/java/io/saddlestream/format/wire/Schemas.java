package io.saddlestream.format.wire;

import io.saddlestream.format.BadRecordException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Avro schemas that records name by their ids. An id is a number or a GUID. */
public interface Schemas {
  Schemas NONE = of(Map.of(), null);

  /** Whether {@link #texts} can answer for this id now. It never waits. */
  boolean knows(String id);

  /** The schema as JSON, after those that it refers to. Call it only once the id is known. */
  List<String> texts(String id) throws BadRecordException;

  /** These schemas, and for other ids the registry's, if there is one. */
  static Schemas of(Map<Integer, String> files, @Nullable Schemas registry) {
    var given = new HashMap<String, String>();
    files.forEach((id, text) -> given.put(id.toString(), text));
    return new Schemas() {
      @Override
      public boolean knows(String id) {
        return registry == null || given.containsKey(id) || registry.knows(id);
      }

      @Override
      public List<String> texts(String id) throws BadRecordException {
        String text = given.get(id);
        if (text != null) {
          return List.of(text);
        }
        if (registry == null) {
          throw new BadRecordException(
              "its schema has the id " + id + ", which messages.schemas does not list");
        }
        return registry.texts(id);
      }
    };
  }
}
